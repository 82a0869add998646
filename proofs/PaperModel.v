(* The paper's Theorems 3 and 4, its policies and its exploration, for PaperStatements.v. *)
From SBM Require Export Model.

(* The paper's setting: positive delays, rewards in the simplex, and truthful reports. *)
Definition instance m mu reports := positive_delays m /\ sincere m mu reports /\ unit_sum m mu.

(* The paper's "asymptotically": P holds of all large enough numbers. *)
Definition eventually (P : nat -> Prop) : Prop := exists N, forall k, (N <= k)%nat -> P k.

(* What agent i expects under RRSD, as in the paper's Definition 3. *)
Definition rrsd_utility m mu reports i : Q :=
  average (fun order => reward mu i (rrsd m reports order)) (agents m) [] (seq 0 (agents m)).

(* The paper's Theorem 3, weakened: only for large n, then s, then T, and with 0.63 < 1 - 1/e. *)
Definition paper_theorem_3 : Prop := eventually (fun n => eventually (fun s =>
  forall delays mu reports i lie, eventually (fun T => let m := Market n s T delays in
  instance m mu reports -> (i < n)%nat -> Permutation lie (seq 0 s) ->
  (63 # 100) * rrsd_utility m mu (with_lie reports i lie) i <= rrsd_utility m mu reports i))).

(* The paper's Theorem 4, OPT <= C sqrt s W, for any delays, but only large n, s >= Kn, large T. *)
Definition paper_theorem_4 : Prop := exists (C : Q) (K : nat), eventually (fun n =>
  forall s delays mu reports, eventually (fun T => let m := Market n s T delays in
  (K * n <= s)%nat -> instance m mu reports -> forall M, feasible m M ->
  welfare mu M ^ 2 <= (C * expected_welfare m mu (rrsd m reports)) ^ 2 * s)).

(* The paper's admissible policy: a lottery over feasible schedules, which sees no rewards. *)
Record policy := { lottery : market -> (nat -> list nat) -> list (Q * schedule);
  chances_sum : forall m reports, sum fst (lottery m reports) == 1;
  admissible : forall m reports p M, In (p, M) (lottery m reports) -> 0 <= p /\ feasible m M }.

(* A policy's expected welfare, as in the paper's Definition 2. *)
Definition policy_welfare pi m mu reports : Q :=
  sum (fun '(p, M) => p * welfare mu M) (lottery pi m reports).

(* On some instance with delays up to D, `claim` holds of a feasible schedule's positive welfare. *)
Definition some_instance (n s T D : nat)
    (claim : market -> (nat -> nat -> Q) -> (nat -> list nat) -> Q -> Prop) : Prop :=
  exists delays mu reports M, let m := Market n s T delays in instance m mu reports
  /\ delays_at_most m D /\ feasible m M /\ 0 < welfare mu M /\ claim m mu reports (welfare mu M).

(* The square of Phi = min (n, sD, sqrt (s + nD)), which is the order of the best distortion. *)
Definition phi_squared (n s D : nat) : nat := Nat.min (Nat.min n (s * D) ^ 2) (s + n * D).

(* How often agent i uses service j. *)
Definition times (M : schedule) i j := length (filter (fun u => service u =? j) (uses_by i M)).

(* The paper's greedy exploration: each step makes every listed use that is still due and fits. *)
Definition explore (m : market) (R : nat) (pairs : list (nat * nat)) : schedule :=
  let try t M '(i, j) := if (times M i j <? R) && fits m M (Use i j t) then Use i j t :: M else M in
  fold_left (fun M t => fold_left (try t) pairs M) (seq 0 (horizon m)) [].

(* All pairs, by agent and then by service, as in the paper's buildJobList. *)
Definition index_order m := list_prod (seq 0 (agents m)) (seq 0 (services m)).

(* M makes the paper's required assignments: it is feasible, and uses every pair R times. *)
Definition explores m R M :=
  feasible m M /\ forall i j, (i < agents m)%nat -> (j < services m)%nat -> times M i j = R.

(* The paper's length of a matching sequence: the steps up to its last use. *)
Definition steps_used (M : schedule) : nat := list_max (map (fun u => S (step u)) M).

(* The open shop's makespan: the steps until every service is free again. *)
Definition makespan m M := list_max (map (fun u => step u + delay m (agent u) (service u))%nat M).
