(* A fair coin chooses between top-up RSD and phased RRSD. Each supplies one bound on welfare. *)
From SBM Require Export Distortion PhasedDistortion.

(* Both of its sides are truthful under every draw. *)
Lemma coin_gain heads table : lies_gain_at_most 1 (coin heads table).
Proof. destruct heads; [apply topup_no_gain|apply phased_gain]. Qed.

Section Coin.
  Variables (m : market) (L : nat) (mu : nat -> nat -> Q) (reports : nat -> list nat).
  Variable M : schedule.
  Notation n := (agents m).
  Notation s := (services m).
  Notation T := (horizon m).
  Notation H := (harmonic (2 * L)).
  Notation heads := (expected_welfare m mu (topup m reports)).
  Notation tails := (phased_welfare m mu reports).
  Notation W := (coin_welfare m mu reports).
  Hypotheses (delays_positive : positive_delays m) (all_sincere : sincere m mu reports).
  Hypothesis M_feasible : feasible m M.

  (* Its welfare is the mean of two non-negative ones. *)
  Lemma coin_sides : 0 <= heads /\ 0 <= tails /\ W == (1 # 2) * (heads + tails).
  Proof.
    split; [now apply expected_nonneg|]. split; [now apply phased_nonneg|].
    unfold coin_welfare. field.
  Qed.

  (* Twice phased RRSD's linear bound. *)
  Lemma coin_within_n : welfare mu M <= 6.34 * n * W.
  Proof.
    destruct coin_sides as (Hheads & _ & ->). rewrite (phased_within_317 m mu reports) by easy.
    pose proof (Qmult_le_0_compat _ _ (Q_of_nonneg n) Hheads). lra.
  Qed.

  Hypotheses (delays_bounded : delays_at_most m L) (rewards_unit : unit_sum m mu).

  (* Each service earns at most 1 at each step. *)
  Lemma welfare_le_services : welfare mu M <= s * T.
  Proof.
    unfold welfare. rewrite (sum_le _ (fun _ => 1)) by now apply (use_reward m mu reports).
    rewrite (sum_group service _ _ s) by (intros u Hu; now apply (feasible_in_range m M)).
    rewrite (sum_le _ (fun _ => T)), sum_const, seq_length; [lra|]. intros j _.
    rewrite sum_const, Qmult_1_r. apply Q_of_le. fold (uses_of j M).
    rewrite (service_uses m M j 1); auto. apply ceil_div_le; lia.
  Qed.

  (* If s <= 2nL, phased RRSD earns T / 6L. Otherwise the linear bound is the smaller. *)
  Lemma coin_within_services : welfare mu M <= 12 * s * L * W.
  Proof.
    destruct coin_sides as (Hheads & Htails & E). assert (HW : 0 <= W) by lra.
    pose proof (Qmult_le_0_compat _ _ (Q_of_nonneg s) (Q_of_nonneg L)) as HsL.
    destruct (nothing_or_sizes m mu M M_feasible) as [->|[HT Hn]].
    { pose proof (Qmult_le_0_compat _ _ HsL HW). lra. }
    pose proof (longest_positive m delays_positive L delays_bounded HT) as HL.
    destruct (le_lt_dec s (2 * n * L)) as [Hfew|Hmany].
    - assert (Hfloor : T * n <= 3 * Nat.max (2 * n * L) s * tails) by now apply phased_floor.
      rewrite Nat.max_l in Hfloor by easy. autorewrite with to_Q in Hfloor. to_Q Hn.
      assert (Hstep : T <= 6 * L * tails) by (apply (Qmult_le_l _ _ n); lra).
      rewrite welfare_le_services, (scale_le s _ _ (Q_of_nonneg s) Hstep), E.
      pose proof (Qmult_le_0_compat _ _ HsL Hheads). lra.
    - assert (Hsizes : (n <= s * L)%nat) by (clear - Hmany HL; nia). to_Q Hsizes.
      rewrite coin_within_n. apply Qmult_le_compat_r; [lra|easy].
  Qed.

  (* Top-up RSD's quadratic bound times phased RRSD's floor: 152 * 6 = 912 <= 31^2. *)
  Lemma coin_within_root : welfare mu M ^ 2 <= (31 * W) ^ 2 * (H * (s + n * L)).
  Proof.
    destruct coin_sides as (Hheads & Htails & E). pose proof (harmonic_nonneg L) as HH.
    pose proof (Q_of_nonneg s) as Hs.
    pose proof (Qmult_le_0_compat _ _ (Q_of_nonneg n) (Q_of_nonneg L)) as HnL.
    assert (Hsize : 0 <= H * (s + n * L)) by (apply Qmult_le_0_compat; lra).
    destruct (nothing_or_sizes m mu M M_feasible) as [->|[HT Hn]].
    { now apply (Qmult_le_0_compat _ _ (square_nonneg (31 * W))). }
    assert (Hfloor : T * n <= 6 * (s + n * L) * tails).
    { rewrite (phased_floor m L mu reports) by easy. apply Qmult_le_compat_r; [|easy].
      assert (Hmax : (Nat.max (2 * n * L) s <= s + n * L + n * L)%nat) by lia. to_Q Hmax. lra. }
    apply (scale_le _ _ _ (Qmult_le_0_compat _ _ HH Hheads)) in Hfloor.
    assert (Hmeans : 912 * (heads * tails) <= 31 * W * (31 * W)).
    { rewrite E. pose proof (square_nonneg (heads - tails)).
      pose proof (square_nonneg (heads + tails)). lra. }
    apply (scale_le _ _ _ Hsize) in Hmeans. rewrite (second_lower_bound m L mu reports) by easy.
    change ((31 * W) ^ 2) with (31 * W * (31 * W)). lra.
  Qed.
End Coin.
