(* The floor under every policy. All rank service 0 first, and then their group's service, on which
   they are quick. The reports do not show which member of a group values her second service. *)
From SBM Require Export Policies Rankings.

Section Floor.
  Variables n s T D g : nat.
  Hypotheses (groups_fit : (1 <= g <= n /\ g < s)%nat) (sizes_positive : (1 <= D /\ 1 <= T)%nat).

  (* The agents sit in rows of g, and each column is a group with a service of its own. *)
  Definition group_service (i : nat) : nat := S (i mod g).

  (* Every other delay is D. *)
  Definition floor_delays (i j : nat) : nat := if j =? group_service i then 1%nat else D.
  Notation m := (Market n s T floor_delays).

  (* The reports. *)
  Definition floor_reports (i : nat) : list nat := completed s [0%nat; group_service i].

  (* The agents of row r are keen, and value their top two equally. The others value service 0. *)
  Definition floor_rewards (r i j : nat) : Q :=
    if i / g =? r then (1 # 2) * one_if ((j =? 0) || (j =? group_service i)) else one_if (j =? 0).

  (* The groups' services are 1 to g. *)
  Lemma group_service_range i : (1 <= group_service i <= g)%nat.
  Proof. unfold group_service. pose proof (Nat.mod_upper_bound i g). lia. Qed.

  (* Each choice of a row gives an instance. *)
  Lemma floor_instance r : instance m (floor_rewards r) floor_reports.
  Proof.
    split; [intros i j; simpl; unfold floor_delays; destruct (_ =? _); lia|].
    assert (Hnd : forall i, NoDup [0%nat; group_service i]).
    { unfold group_service. repeat constructor; simpl; lia. }
    assert (Hrange : forall i j, In j [0%nat; group_service i] -> (j < s)%nat).
    { intros i j. pose proof (group_service_range i). simpl. lia. }
    assert (Hzero : forall i j, ~ In j [0%nat; group_service i] -> floor_rewards r i j == 0).
    { intros i j H. simpl in H. unfold floor_rewards.
      destruct (_ =? r), (j =? 0) eqn:?, (j =? group_service i) eqn:?; easy || lia. }
    split; intros i _.
    - apply completed_agrees; eauto.
      + intros j. unfold floor_rewards. now destruct (_ =? r), (j =? 0), (j =? group_service i).
      + repeat constructor. unfold floor_rewards. rewrite !Nat.eqb_refl. now destruct (_ =? r).
    - rewrite (completed_sum s _ (Hnd i) (Hrange i) _ (Hzero i)). unfold floor_rewards. cbn [sum].
      rewrite !Nat.eqb_refl. now destruct (_ =? r).
  Qed.

  (* Only service 0 and those uses earn anything. *)
  Lemma floor_welfare r M : feasible m M ->
    welfare (floor_rewards r) M <= ceil_div T D + (1 # 2) * row_uses g 1 r M.
  Proof.
    intros HM. assert (H : tally (fun u => service u =? 0) M <= ceil_div T D).
    { rewrite tally_length. now apply Q_of_le, (service_uses m). }
    rewrite <- H. unfold row_uses, tally. rewrite <- sum_scale, <- sum_plus. apply sum_le.
    intros [i j t] _. unfold floor_rewards. cbn [agent service]. pose proof (group_service_range i).
    destruct (listed_spec (seq 1 g) j) as [Hj|Hj]; rewrite in_seq in Hj;
      destruct (_ =? r), (j =? 0), (Nat.eqb_spec j (group_service i)); easy || lia.
  Qed.

  (* The adversary makes keen the row that the policy serves least. *)
  Lemma floor_bound pi : held_to pi n s T D (2 * ceil_div T D / (g * T) + / (n / g)%nat).
  Proof.
    destruct (neglected_row m g 1 (proj1 groups_fit) pi floor_reports) as (r & Hr & H).
    { apply (floor_instance 0). }
    destruct (row_optimum m g 1 (proj1 groups_fit) (floor_rewards r) r (1 # 2) Hr) as (M & HM & E).
    { simpl. lia. }
    { intros i. simpl. unfold floor_delays. now rewrite Nat.eqb_refl. }
    { intros i <-. unfold floor_rewards. now rewrite !Nat.eqb_refl. }
    exists floor_delays, (floor_rewards r), floor_reports, M. cbv zeta.
    split; [apply floor_instance|].
    split; [intros i j; simpl; unfold floor_delays; destruct (_ =? _); lia|]. split; [easy|].
    pose proof (rows_positive m g (proj1 groups_fit)) as Hrows. cbn [agents horizon] in *.
    destruct groups_fit as [[Hg _] _], sizes_positive as [_ HT]. to_Q Hg. to_Q HT.
    rewrite E. split; [clear - Hg HT; nra|].
    rewrite policy_welfare_expect, (expect_le _ _ _ _ _ _ _ (floor_welfare r)).
    setoid_replace ((2 * ceil_div T D / (g * T) + / (n / g)%nat) * ((1 # 2) * g * T))
      with (ceil_div T D + (1 # 2) * (g * T / (n / g)%nat)) by (field; lra).
    lra.
  Qed.

  (* The same without rounding, if the horizon is at least one delay. *)
  Lemma floor_unrounded pi : (D <= T)%nat -> held_to pi n s T D (4 / (g * D) + 2 * g / n).
  Proof.
    intros HD. apply (held_to_larger _ _ _ _ _ _ _ (floor_bound pi)), Qplus_le_compat.
    2: apply (rows_many m g (proj1 groups_fit)).
    assert (Hceil : (ceil_div T D * D <= T + T)%nat) by (pose proof (ceil_div_bounds T D); lia).
    assert (Hpos : 1 <= g /\ 1 <= D /\ 1 <= T) by (repeat split; apply (Q_of_le 1); lia).
    to_Q Hceil. apply Qle_shift_div_r; [clear - Hpos; nra|].
    setoid_replace (4 / (g * D) * (g * T)) with (4 * T / D) by (field; lra).
    apply Qle_shift_div_l; lra.
  Qed.
End Floor.

(* A number of groups for which (4 / gD + 2g / n)^2 min (n^2, nD) <= 100. *)
Lemma good_groups n D : (2 <= n -> 1 <= D -> exists g, 1 <= g < n /\
  (4 * n + 2 * (g * g * D)) * (4 * n + 2 * (g * g * D)) * Nat.min n D
  <= 100 * n * (g * g * D) * D)%nat.
Proof.
  intros Hn HD. destruct (le_lt_dec D n) as [Hle|Hlt].
  - destruct (Nat.sqrt_spec' (n / D)) as [Hlow Hhigh]. set (g := Nat.sqrt _) in *. exists g.
    pose proof (Nat.div_mod_eq n D). pose proof (Nat.mod_upper_bound n D).
    assert (Hg : (1 <= g)%nat) by (pose proof (Nat.div_str_pos n D); nia).
    assert (H4 : (S (n / D) <= 4 * (g * g))%nat) by (clear - Hg Hhigh; nia).
    assert (Hy : (g * g * D <= n <= 4 * (g * g * D))%nat) by (clear Hhigh; nia).
    split; [clear - Hy Hg HD Hn; nia|]. apply Nat.mul_le_mono; [|lia].
    revert Hy. generalize (g * g * D)%nat. clear. nia.
  - exists 1%nat. split; [lia|]. rewrite Nat.min_l, !Nat.mul_1_l by lia.
    transitivity ((6 * D) * (6 * D) * n)%nat; [repeat apply Nat.mul_le_mono|]; lia.
Qed.

(* So every policy has distortion at least min (n, sqrt (nD)) / 10. *)
Lemma floor_root pi (n s T D : nat) : (2 <= n <= s)%nat -> (1 <= D <= T)%nat ->
  some_instance n s T D (fun m mu reports opt =>
    n * Nat.min n D * policy_welfare pi m mu reports ^ 2 <= (10 * opt) ^ 2).
Proof.
  intros Hn HD. destruct (good_groups n D) as (g & Hg & Hgood); [easy..|].
  eapply held_to_root; [apply (floor_unrounded n s T D g); lia| |].
  { apply Qmult_le_0_compat; apply Q_of_nonneg. }
  assert (Hpos : 1 <= g /\ 1 <= D /\ 1 <= n) by (repeat split; apply (Q_of_le 1); lia).
  apply Q_of_le in Hgood. rewrite !Q_of_mul, !Q_of_add, !Q_of_mul in Hgood.
  change (Q_of_nat 4) with 4 in Hgood. change (Q_of_nat 2) with 2 in Hgood.
  change (Q_of_nat 100) with 100 in Hgood. set (share := 4 / (g * D) + 2 * g / n).
  setoid_replace (n * Nat.min n D * (share * share)) with
    ((4 * n + 2 * (g * g * D)) * (4 * n + 2 * (g * g * D)) * Nat.min n D / (n * (g * g * D) * D))
    by (unfold share; field; lra).
  apply Qle_shift_div_r; [repeat apply Qmult_lt_0_compat|]; lra.
Qed.
