(* What the floors share. The agents sit in rows of g, and each column is a group. The adversary
   makes keen the row that a policy serves least, which the reports do not reveal. *)
From SBM Require Export PaperModel Periodic.

(* Some term of a sum is at most the mean. *)
Lemma below_mean (f : nat -> Q) (size : nat) : (1 <= size)%nat ->
  exists r, (r < size)%nat /\ size * f r <= sum f (seq 0 size).
Proof.
  induction 1 as [|size _ (r & Hr & IH)].
  { exists 0%nat. split; [lia|]. change (Q_of_nat 1) with 1. simpl. lra. }
  pose proof (Q_of_nonneg size). destruct (Qlt_le_dec (f r) (f size)); [exists r|exists size];
    (split; [lia|]); rewrite seq_S, sum_app, Q_of_S; simpl; nra.
Qed.

Section Policies.
  Variables (pi : policy) (m : market) (reports : nat -> list nat).

  (* The expectation of f under a policy. *)
  Definition expect (f : schedule -> Q) : Q :=
    sum (fun x => fst x * f (snd x)) (lottery pi m reports).

  (* A policy's welfare is such an expectation. *)
  Lemma policy_welfare_expect mu : policy_welfare pi m mu reports == expect (welfare mu).
  Proof. apply sum_ext. now intros []. Qed.

  (* What is true of every feasible schedule is true in expectation. *)
  Lemma expect_le a b f h : (forall M, feasible m M -> f M <= a + b * h M) ->
    expect f <= a + b * expect h.
  Proof.
    intros H. rewrite <- (Qmult_1_r a), <- (chances_sum pi m reports). unfold expect.
    rewrite <- !sum_scale, <- sum_plus. apply sum_le. intros [p M] [Hp HM%H]%admissible. simpl. nra.
  Qed.

  (* Expectations add. *)
  Lemma expect_sum (f : nat -> schedule -> Q) l :
    sum (fun r => expect (f r)) l == expect (fun M => sum (fun r => f r M) l).
  Proof. unfold expect. rewrite sum_swap. apply sum_ext. intros. apply sum_scale. Qed.

  (* Its welfare is non-negative. *)
  Lemma policy_welfare_nonneg mu : sincere m mu reports -> 0 <= policy_welfare pi m mu reports.
  Proof.
    intros H. apply sum_nonneg. intros [p M] [Hp HM]%admissible. apply Qmult_le_0_compat; [easy|].
    apply sum_nonneg. intros u [Hi _]%(feasible_in_range m); [now apply H|easy].
  Qed.
End Policies.

Section Rows.
  (* The groups' services are g in a row, from `first` on. *)
  Variables (m : market) (g first : nat).
  Hypothesis groups_fit : (1 <= g <= agents m)%nat.
  Notation T := (horizon m).
  Notation rows := (agents m / g)%nat.

  (* How often row r uses them. *)
  Definition row_uses (r : nat) (M : schedule) : Q :=
    tally (fun u => (agent u / g =? r) && listed (seq first g) (service u)) M.

  (* All rows together have at most gT such uses. *)
  Lemma rows_total M : positive_delays m -> feasible m M ->
    sum (fun r => row_uses r M) (seq 0 rows) <= g * T.
  Proof.
    intros Hpos HM. transitivity (tally (fun u => listed (seq first g) (service u)) M).
    - unfold row_uses, tally. rewrite sum_swap. apply sum_le. intros u _. destruct (listed _ _).
      + apply (tally_window _ _ (agent u / g) 1); [apply seq_NoDup|lia].
      + apply Qle_lteq, or_intror, tally_none. lia.
    - rewrite (tally_listed service), (sum_le _ (fun _ => T)), sum_const, seq_length;
        [lra| |apply seq_NoDup].
      intros j _. apply Q_of_le. rewrite (service_uses m M j 1); auto. apply ceil_div_le; lia.
  Qed.

  (* There is a full row. *)
  Lemma rows_positive : 1 <= rows.
  Proof. apply (Q_of_le 1), Nat.div_str_pos. lia. Qed.

  (* The full rows hold at least half of the agents. *)
  Lemma rows_many : / rows <= 2 * g / agents m.
  Proof.
    assert (H : (agents m <= g * rows + g * rows)%nat).
    { pose proof (Nat.div_mod_eq (agents m) g). pose proof (Nat.mod_upper_bound (agents m) g).
      pose proof (Nat.div_str_pos (agents m) g). nia. }
    to_Q H. pose proof rows_positive. assert (1 <= agents m) by (apply (Q_of_le 1); lia).
    apply Qle_shift_div_l; [lra|]. rewrite Qmult_comm. apply Qle_shift_div_r; lra.
  Qed.

  (* So some row expects no more than its share. *)
  Lemma neglected_row pi reports : positive_delays m ->
    exists r, (r < rows)%nat /\ expect pi m reports (row_uses r) <= g * T / rows.
  Proof.
    intros Hpos. pose proof rows_positive as Hrows.
    destruct (below_mean (fun r => expect pi m reports (row_uses r)) rows) as (r & Hr & H).
    { now apply Q_of_le. }
    rewrite expect_sum, (expect_le _ _ _ (g * T) 0 (fun M => sum _ _) (fun _ => 0)) in H.
    2: { intros M HM. rewrite rows_total by easy. lra. }
    exists r. split; [easy|]. apply Qle_shift_div_l; lra.
  Qed.

  (* Its agents could each have her group's service at every step. *)
  Lemma row_optimum mu r c : (r < rows)%nat -> (first + g <= services m)%nat ->
    (forall i, delay m i (first + i mod g) <= 1)%nat ->
    (forall i, (i / g = r)%nat -> mu i (first + i mod g)%nat == c) ->
    exists M, feasible m M /\ welfare mu M == c * g * T.
  Proof.
    intros Hr Hservices Hquick Hkeen.
    exists (matching m (fun i => first + i mod g) 1 (map (fun k => g * r + k) (seq 0 g)))%nat.
    split.
    - apply matching_feasible.
      + rewrite map_map, (map_ext_in _ (Nat.add first)).
        * apply FinFun.Injective_map_NoDup; [intros ? ?; lia|apply seq_NoDup].
        * intros k Hk%in_seq. now rewrite remainder_of.
      + intros i (k & E & Hk%in_seq)%in_map_iff. pose proof (Nat.mod_upper_bound i g).
        pose proof (Nat.mul_div_le (agents m) g). repeat split; [nia|lia|easy].
    - rewrite (matching_welfare m _ _ _ _ T), sum_map by lia.
      rewrite (sum_ext _ (fun _ => c)), sum_const, seq_length; [lra|].
      intros k Hk%in_seq. apply Hkeen. symmetry. apply (Nat.div_unique _ g r k); lia.
  Qed.
End Rows.

Section Shares.
  Variables (pi : policy) (n s T D : nat).

  (* On some instance, the policy earns at most this share of a feasible schedule's welfare. *)
  Definition held_to (share : Q) : Prop :=
    some_instance n s T D (fun m mu reports opt => policy_welfare pi m mu reports <= share * opt).

  (* That stays true of a larger share. *)
  Lemma held_to_larger a b : held_to a -> a <= b -> held_to b.
  Proof.
    intros (delays & mu & reports & M & ? & ? & ? & ? & H) Hab. exists delays, mu, reports, M.
    cbv zeta in *. repeat (split; [assumption|]). rewrite H. apply Qmult_le_compat_r; lra.
  Qed.

  (* It gives a distortion of at least sqrt K / c. *)
  Lemma held_to_root share K c : held_to share -> 0 <= K -> K * (share * share) <= c * c ->
    some_instance n s T D (fun m mu reports opt =>
      K * policy_welfare pi m mu reports ^ 2 <= (c * opt) ^ 2).
  Proof.
    intros (delays & mu & reports & M & Hinstance & ? & ? & ? & Hheld) HK Hshare.
    exists delays, mu, reports, M. cbv zeta in *. repeat (split; [assumption|]).
    pose proof (policy_welfare_nonneg pi _ reports mu (proj1 (proj2 Hinstance))) as HW.
    revert Hheld HW.
    generalize (policy_welfare pi (Market n s T delays) mu reports), (welfare mu M).
    clear - HK Hshare. intros W opt Hheld HW. apply (scale_le _ _ _ (square_nonneg opt)) in Hshare.
    rewrite (scale_le _ (W ^ 2) ((share * opt) ^ 2)); [simpl; lra|easy|simpl; clear Hshare HK; nra].
  Qed.
End Shares.
