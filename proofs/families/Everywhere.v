(* The floor at every n and s. Let p be Phi, rounded up. The first family holds every policy to
   15 / p of the optimum if p <= 2D or 2 p^2 <= 7 nD, and the second does so otherwise. *)
From SBM Require Export Floor Indifferent.

(* Two fractions are compared by multiplying out. *)
Lemma fractions_le (a b c d : nat) : (1 <= b -> 1 <= d -> a * d <= c * b)%nat ->
  (1 <= b)%nat -> (1 <= d)%nat -> a / b <= c / d.
Proof.
  intros H Hb Hd. specialize (H Hb Hd). to_Q H. to_Q Hb. to_Q Hd. apply Qle_shift_div_l; [lra|].
  setoid_replace (a / b * d) with (a * d / b) by (field; lra). apply Qle_shift_div_r; lra.
Qed.

Section Everywhere.
  Variables (pi : policy) (n s T D p : nat).
  Hypotheses (two_services : (2 <= s)%nat) (long_horizon : (1 <= D <= T)%nat).
  Hypothesis p_range : (1 <= p <= n)%nat.

  (* With g = ceil (p / 2D) groups, the first family's two terms are at most 8 / p and 7 / p. *)
  Lemma first_family_suffices : (p <= s * D)%nat ->
    (p <= 2 * D \/ 2 * (p * p) <= 7 * (n * D))%nat -> held_to pi n s T D (15 / p).
  Proof.
    intros HsD Hcase. pose proof (ceil_div_bounds p (2 * D) ltac:(lia)) as Hg.
    set (g := ceil_div _ _) in *. clearbody g.
    assert (Hgroups : (1 <= g <= p)%nat) by (clear - Hg p_range long_horizon; nia).
    assert (Hservices : (g < s)%nat) by (clear - Hg HsD two_services; nia).
    assert (Hrows : (2 * g * p <= 7 * n)%nat).
    { destruct (Nat.eq_dec g 1) as [->|Hmany]; [lia|].
      assert (HgD : (g * D < p /\ 2 * D < p)%nat) by (clear - Hg Hmany Hgroups; nia).
      apply (Nat.mul_le_mono_pos_r _ _ D); [lia|].
      pose proof (Nat.mul_le_mono_l (g * D) p p). lia. }
    eapply held_to_larger; [apply (floor_unrounded n s T D g); lia|].
    change 2 with (Q_of_nat 2). rewrite <- !Q_of_mul.
    rewrite (fractions_le 4 (g * D) 8 p), (fractions_le (2 * g) n 7 p) by lia.
    unfold Qdiv. autorewrite with to_Q. lra.
  Qed.

  (* With g = ceil (n / p) groups, the second family's are at most 11 / p and 4 / p. *)
  Lemma second_family_suffices : ((p - 1) * (p - 1) < s + n * D)%nat ->
    (7 * (n * D) < 2 * (p * p))%nat -> held_to pi n s T D (15 / p).
  Proof.
    intros Hroot Hcase. pose proof (ceil_div_bounds n p ltac:(lia)) as Hg.
    set (g := ceil_div _ _) in *. clearbody g.
    assert (Hn : (7 * n < 2 * (p * p))%nat) by (clear - Hcase long_horizon; nia).
    assert (Hp : (4 <= p)%nat) by (clear - Hn p_range; nia).
    assert (Hs : (p <= s /\ p * p <= 11 * s)%nat).
    { revert Hroot Hcase. generalize (n * D)%nat. replace p with (p - 4 + 4)%nat by lia.
      generalize (p - 4)%nat. clear. intros x y. replace (x + 4 - 1)%nat with (x + 3)%nat; lia. }
    assert (Hgroups : (1 <= g <= p)%nat) by (clear - Hg Hn p_range; nia).
    assert (Hkeen : (n * p <= 11 * (g * s))%nat).
    { pose proof (Nat.mul_le_mono_l n (g * p) p).
      pose proof (Nat.mul_le_mono_l (p * p) (11 * s) g). lia. }
    eapply held_to_larger; [apply (indifferent_bound n s T D g); lia|].
    rewrite (rows_many (Market n s T (fun _ _ => D)) g) by (simpl; lia). cbn [agents].
    change 2 with (Q_of_nat 2). rewrite <- !Q_of_mul.
    rewrite (fractions_le n (g * s) 11 p), (fractions_le (2 * g) n 4 p) by lia.
    unfold Qdiv. autorewrite with to_Q. lra.
  Qed.
End Everywhere.

(* So every policy has distortion at least Phi / 15. *)
Lemma floor_everywhere pi (n s T D : nat) : (1 <= n /\ 2 <= s)%nat -> (1 <= D <= T)%nat ->
  some_instance n s T D (fun m mu reports opt =>
    phi_squared n s D * policy_welfare pi m mu reports ^ 2 <= (15 * opt) ^ 2).
Proof.
  intros [Hn Hs] HD. set (p := Nat.sqrt_up (phi_squared n s D)).
  assert (HsD : (1 <= s * D)%nat) by lia.
  assert (Hphi : (0 < phi_squared n s D)%nat) by (unfold phi_squared; rewrite Nat.pow_2_r; lia).
  destruct (Nat.sqrt_up_spec _ Hphi) as [Hlow Hhigh]. fold p in Hlow, Hhigh.
  assert (Hmin : (p <= Nat.min n (s * D))%nat).
  { apply Nat.sqrt_up_le_square; try lia. rewrite <- Nat.pow_2_r. apply Nat.le_min_l. }
  assert (Hroot : ((p - 1) * (p - 1) < s + n * D)%nat).
  { rewrite Nat.sub_1_r. eapply Nat.lt_le_trans, Nat.le_min_r. exact Hlow. }
  assert (Hp : (1 <= p)%nat) by now apply Nat.sqrt_up_pos.
  clear Hlow Hphi. clearbody p. apply (held_to_root _ _ _ _ _ (15 / p)); [|apply Q_of_nonneg|].
  - destruct (le_lt_dec (2 * (p * p)) (7 * (n * D))), (le_lt_dec p (2 * D));
      (apply first_family_suffices; lia) || (apply second_family_suffices; lia).
  - to_Q Hhigh. to_Q Hp. rewrite (Qmult_le_compat_r _ _ _ Hhigh (square_nonneg _)).
    apply Qle_lteq. right. field. lra.
Qed.
