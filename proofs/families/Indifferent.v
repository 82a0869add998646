(* The second floor, with every delay 1. Each group ranks a service of its own first. One member
   values only it, and the others value all services equally. *)
From SBM Require Export Policies Rankings.

Section Indifferent.
  Variables n s T D g : nat.
  Hypotheses (groups_fit : (1 <= g <= n)%nat) (enough_services : (g <= s)%nat).
  Hypothesis sizes_positive : (1 <= D /\ 1 <= T)%nat.
  Notation m := (Market n s T (fun _ _ => 1%nat)).

  (* The reports. *)
  Definition indifferent_reports (i : nat) : list nat := completed s [i mod g].

  (* The agents of row r are keen. *)
  Definition indifferent_rewards (r i j : nat) : Q :=
    if i / g =? r then one_if (j =? i mod g) else / s.

  (* Each choice of a row gives an instance. *)
  Lemma indifferent_instance r : instance m (indifferent_rewards r) indifferent_reports.
  Proof.
    assert (Hnd : forall i, NoDup [i mod g]) by (now repeat constructor).
    assert (Hrange : forall i j, In j [i mod g] -> (j < s)%nat).
    { intros i j. pose proof (Nat.mod_upper_bound i g). simpl. lia. }
    assert (Hzero : forall i j, ~ In j [i mod g] -> one_if (j =? i mod g) == 0).
    { intros i j H. destruct (Nat.eqb_spec j (i mod g)) as [->|]; [destruct H; now left|easy]. }
    split; [easy|]. split; intros i _; unfold indifferent_rewards; destruct (_ =? r).
    - apply completed_agrees; eauto using one_if_nonneg. repeat constructor.
    - split; [intros; apply Qinv_le_0_compat, Q_of_nonneg|]. split; [apply completed_perm; eauto|].
      induction (indifferent_reports i); constructor; [easy|]. apply Forall_forall. intros. lra.
    - rewrite (completed_sum s _ (Hnd i) (Hrange i) _ (Hzero i)). simpl. now rewrite Nat.eqb_refl.
    - assert (1 <= s) by (apply (Q_of_le 1); lia). rewrite sum_const, seq_length. simpl. field. lra.
  Qed.

  (* Every use earns at most 1 / s, but for the keen row's uses of the groups' services. *)
  Lemma indifferent_welfare r M : feasible m M ->
    welfare (indifferent_rewards r) M <= n * T / s + 1 * row_uses g 0 r M.
  Proof.
    intros HM. pose proof (Qinv_le_0_compat _ (Q_of_nonneg s)) as Hs.
    assert (H : length M * / s <= n * T / s).
    { apply Qmult_le_compat_r; [|easy].
      rewrite (schedule_length m M (seq 0 n)), seq_length; [apply Qle_refl|easy|].
      intros u [Hi _]%(feasible_in_range m M u HM). apply in_seq. simpl in Hi. lia. }
    rewrite <- H, Qmult_1_l, <- sum_const. unfold row_uses, tally. rewrite <- sum_plus.
    apply sum_le. intros [i j t] _. unfold indifferent_rewards. cbn [agent service].
    pose proof (Nat.mod_upper_bound i g).
    destruct (listed_spec (seq 0 g) j) as [Hj|Hj]; rewrite in_seq in Hj;
      destruct (_ =? r), (Nat.eqb_spec j (i mod g)); simpl; lra || lia.
  Qed.

  (* The adversary makes keen the row that the policy serves least. *)
  Lemma indifferent_bound pi : held_to pi n s T D (n / (g * s) + / (n / g)%nat).
  Proof.
    destruct (neglected_row m g 0 groups_fit pi indifferent_reports) as (r & Hr & H); [easy|].
    destruct (row_optimum m g 0 groups_fit (indifferent_rewards r) r 1 Hr) as (M & HM & E);
      [easy..| |].
    { intros i <-. unfold indifferent_rewards. now rewrite !Nat.eqb_refl. }
    exists (fun _ _ => 1%nat), (indifferent_rewards r), indifferent_reports, M. cbv zeta.
    split; [apply indifferent_instance|]. split; [intros i j; cbn [delay]; lia|]. split; [easy|].
    pose proof (rows_positive m g groups_fit) as Hrows. cbn [agents horizon] in *.
    assert (Hpos : 1 <= g /\ 1 <= s /\ 1 <= T) by (repeat split; apply (Q_of_le 1); lia).
    rewrite E. split; [clear - Hpos; nra|].
    rewrite policy_welfare_expect, (expect_le _ _ _ _ _ _ _ (indifferent_welfare r)).
    setoid_replace ((n / (g * s) + / (n / g)%nat) * (1 * g * T))
      with (n * T / s + g * T / (n / g)%nat) by (field; lra).
    lra.
  Qed.
End Indifferent.
