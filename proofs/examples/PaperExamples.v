(* Markets and policies that meet the hypotheses in PaperStatements.v, and what happens in them. *)
From SBM Require Import PaperStatements CrowdedLiar OwnService.
From SBM Require Uniform.

(* Two agents value a service each, out of four. Every delay is 2, and there are six steps. *)
Definition two_of_four : market := Market 2 4 (2 * 3) (fun _ _ => 2%nat).

(* Each uses her own service at every other step. *)
Definition each_her_own : schedule := matching two_of_four (fun i => i) 2 [0; 1]%nat.

(* That meets every hypothesis of RRSD's bounds, s >= n^2 included, and has a positive welfare. *)
Example root_bounds_apply : instance two_of_four own_rewards (own_reports 4)
  /\ delays_at_most two_of_four 2 /\ feasible two_of_four each_her_own
  /\ (agents two_of_four * agents two_of_four <= services two_of_four)%nat
  /\ welfare own_rewards each_her_own == 6
  /\ expected_welfare two_of_four own_rewards (rrsd two_of_four (own_reports 4)) == 3.
Proof. split; [apply own_instance; lia|]. now repeat split; try intros ? ?. Qed.

(* The lie, computed directly for three agents, with rewards of 0.4, 1/3 and 4/15 for the liar. *)
Example three_agents_lie : let m := Market 3 4 8 crowd_delays in let mu := crowd_rewards (1 # 15) in
  rrsd_utility m mu (crowd_reports 4) 0 == 56 # 45
  /\ rrsd_utility m mu (with_lie (crowd_reports 4) 0 (crowd_lie 4)) 0 == 60 # 45.
Proof. now vm_compute. Qed.

(* With 1000 agents, a lie nearly doubles utility: the ratio is below 0.502. *)
Example thousand_agents_lie : exists m mu reports lie, instance m mu reports
  /\ rrsd_utility m mu reports 0 < (502 # 1000) * rrsd_utility m mu (with_lie reports 0 lie) 0.
Proof.
  destruct (rrsd_lie_nearly_doubles 1000 3 (502 # 1000))
    as (delays & mu & reports & lie & _ & H); [lia|lia|reflexivity|].
  destruct (H 1%nat (le_n _)) as (Hinstance & _ & _ & Hpays).
  eexists _, mu, reports, lie. exact (conj Hinstance Hpays).
Qed.

(* RRSD is a policy, with the same expected welfare. So the floor speaks of random policies too. *)
Example rrsd_is_a_policy : exists pi, forall m mu reports,
  policy_welfare pi m mu reports == expected_welfare m mu (rrsd m reports).
Proof.
  set (orders m := Uniform.arrangements (agents m) (seq 0 (agents m))).
  set (chance m := / fact (agents m)).
  assert (Hmean : forall m f, sum (fun order => chance m * f order) (orders m)
                              == average f (agents m) [] (seq 0 (agents m))).
  { intros m f. pose proof (lt_O_fact (agents m)) as Hpos. to_Q Hpos. rewrite sum_scale.
    pose proof (Uniform.average_arrangements _ f _ _ _ (drawing_start (agents m))) as E.
    simpl in E. fold (orders m) in E. rewrite <- E. unfold chance. field. lra. }
  unshelve eexists
    {| lottery m reports := map (fun o => (chance m, rrsd m reports o)) (orders m) |}.
  - intros m reports. cbv beta. rewrite sum_map. simpl.
    rewrite (sum_ext _ (fun _ => chance m * 1)), Hmean by (intros; lra).
    destruct (agents m) as [|n]; [easy|]. apply (Qmult_inj_l _ _ (S n)); [easy|].
    rewrite (average_by_first _ _ (fun _ => 1)), sum_const, seq_length; easy || lia.
  - intros m reports p M (order & [= <- <-] & _)%in_map_iff.
    split; [apply Qinv_le_0_compat, Q_of_nonneg|apply (run_feasible m (fun _ _ _ => horizon m))].
  - intros m mu reports. unfold policy_welfare. simpl. rewrite sum_map. apply Hmean.
Qed.

(* RRSD in a fixed order is a deterministic policy. *)
Example fixed_order_is_deterministic : exists pi, forall m reports,
  lottery pi m reports = [(1, rrsd m reports (seq 0 (agents m)))].
Proof.
  unshelve eexists {| lottery m reports := [(1, rrsd m reports (seq 0 (agents m)))] |};
    [easy| |easy].
  intros m reports p M [[= <- <-]|[]].
  split; [easy|apply (run_feasible m (fun _ _ _ => horizon m))].
Qed.

(* With n = s = T = D = 100 and one group, every policy earns at most 0.03 of some schedule. *)
Example floor_applies : forall pi, some_instance 100 100 100 100
  (fun m mu reports opt => policy_welfare pi m mu reports <= (3 # 100) * opt).
Proof.
  intros pi. destruct (policy_floor 100 100 100 100 1 ltac:(lia) ltac:(lia) pi)
    as (delays & mu & reports & M & H). exists delays, mu, reports, M. cbv zeta in *.
  setoid_replace (3 # 100) with (2 * ceil_div 100 100 / (1%nat * 100%nat) + / (100 / 1)%nat);
    [exact H|reflexivity].
Qed.

(* Each of n, sD and sqrt (s + nD) in turn makes Phi 30, so every policy loses half somewhere. *)
Example floor_in_each_regime : forall pi n s D,
  In (n, s, D) [(30, 1000, 1); (500, 2, 15); (40, 500, 10)]%nat ->
  some_instance n s D D (fun m mu reports opt =>
    900 * policy_welfare pi m mu reports ^ 2 <= (15 * opt) ^ 2).
Proof.
  intros pi n s D H. replace 900 with (Q_of_nat (phi_squared n s D)).
  - apply policy_floor_everywhere; destruct H as [[= <- <- <-]|[[= <- <- <-]|[[= <- <- <-]|[]]]];
      lia.
  - now destruct H as [[= <- <- <-]|[[= <- <- <-]|[[= <- <- <-]|[]]]].
Qed.

(* With n = s = 100 and delays of 10, RRSD's distortion can be 25, where sqrt s is 10. *)
Example tight_bound_applies : exists T0, forall T, (T0 <= T)%nat -> some_instance 100 100 T 10
  (fun m mu reports opt => 100 * expected_welfare m mu (rrsd m reports) <= 4 * opt).
Proof. apply (rrsd_distortion_tight 100 10 10). lia. Qed.

(* One service, on which two agents have delays 9 and 1. Its load is 10. *)
Definition slow_and_quick : market := Market 2 1 22 (fun i _ => if i =? 0 then 9 else 1)%nat.

(* The quick agent goes first. *)
Definition quick_first (R : nat) : schedule := explore slow_and_quick R [(1, 0); (0, 0)]%nat.

(* That market meets the hypotheses of greedy exploration, with R = 1 and with R = 2 > s. *)
Example exploration_applies : forall R, (R <= 2)%nat -> explores slow_and_quick R (quick_first R).
Proof.
  intros R HR.
  apply (greedy_exploration _ _ _ 10); [now intros [|] ?; simpl; lia|apply perm_swap|..];
    simpl; lia.
Qed.

(* The bound on length needs enough repeats: with one, greedy takes 10 steps where 2 suffice. *)
Example one_repeat_is_slow :
  steps_used (explore slow_and_quick 1 (index_order slow_and_quick)) = 10%nat
  /\ steps_used (quick_first 1) = 2%nat.
Proof. now vm_compute. Qed.
