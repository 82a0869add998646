(* What is true of the paper's claims. Square roots are removed by squaring both sides. *)
From SBM Require Import PaperModel.
From SBM Require BoundedDelays CrowdedLiar Deterministic Everywhere Greedy KeenAgents OwnService.

(* A lie that nearly doubles utility: RRSD's incentive ratio is at most (n + 7) / (2n + 6). *)
Theorem rrsd_lie_nearly_doubles : forall (n s : nat) ratio,
  (1 <= n)%nat -> (3 <= s)%nat -> n + 7 < ratio * (2 * n + 6) ->
  exists delays mu reports lie, Permutation lie (seq 0 s) /\
    forall k, (1 <= k)%nat -> let m := Market n s (8 * k) delays in
      instance m mu reports /\ delays_at_most m 7 /\ ~ agrees m (mu 0%nat) lie
      /\ rrsd_utility m mu reports 0 < ratio * rrsd_utility m mu (with_lie reports 0 lie) 0.
Proof. exact CrowdedLiar.crowded_liar. Qed.

(* An instance beyond sqrt s: with delays up to n, RRSD's distortion can be n, if n divides T. *)
Theorem rrsd_distortion_reaches_n : forall n s k : nat, (1 <= n <= s)%nat -> (1 <= k)%nat ->
  some_instance n s (n * k) n (fun m mu r opt => opt == n * expected_welfare m mu (rrsd m r)).
Proof. exact OwnService.own_service_distortion. Qed.

(* Theorem 3 fails as printed. So does Theorem 4, by delays that grow with n, at s = (K + 1) n. *)
Theorem paper_theorems_3_and_4_fail : ~ paper_theorem_3 /\ ~ paper_theorem_4.
Proof. exact (conj CrowdedLiar.theorem_3_fails OwnService.theorem_4_fails). Qed.

(* RRSD's distortion: the paper's O(sqrt s) holds with bounded delays, and with any if s >= n^2. *)
Theorem rrsd_distortion_root : forall m mu reports (D : nat) M,
  let n := agents m in let s := services m in let W := expected_welfare m mu (rrsd m reports) in
  instance m mu reports -> delays_at_most m D -> feasible m M ->
  welfare mu M ^ 2 <= 12 * (D + 1) * Nat.max (2 * n * D) s * W ^ 2
  /\ ((n <= s)%nat -> welfare mu M ^ 2 <= (7 * D * W) ^ 2 * s)
  /\ ((n * n <= s)%nat -> welfare mu M ^ 2 <= (2 * W) ^ 2 * s).
Proof. exact BoundedDelays.rrsd_root_bounds. Qed.

(* RRSD's distortion: for n = s it can be g min (D, g) / 4 at long horizons, if g <= sqrt s. *)
Theorem rrsd_distortion_tight : forall s g D : nat, (3 <= g /\ g * g <= s /\ 1 <= D)%nat ->
  eventually (fun T => some_instance s s T D (fun m mu reports opt =>
  g * Nat.min D g * expected_welfare m mu (rrsd m reports) <= 4 * opt)).
Proof. exact KeenAgents.keen_distortion. Qed.

(* No policy escapes the delays: the floor, for any number g of groups. n / g is rounded down. *)
Theorem policy_floor : forall n s T D g : nat, (1 <= g <= n /\ g < s)%nat -> (1 <= D /\ 1 <= T)%nat
  -> forall pi, some_instance n s T D (fun m mu reports opt =>
  policy_welfare pi m mu reports <= (2 * ceil_div T D / (g * T) + / (n / g)%nat) * opt).
Proof. exact Floor.floor_bound. Qed.

(* The floor with a suitable g: a distortion of at least min (n, sqrt (nD)) / 10. *)
Theorem policy_floor_root : forall pi (n s T D : nat), (2 <= n <= s)%nat -> (1 <= D <= T)%nat ->
  some_instance n s T D (fun m mu reports opt =>
  n * Nat.min n D * policy_welfare pi m mu reports ^ 2 <= (10 * opt) ^ 2).
Proof. exact Floor.floor_root. Qed.

(* The floor at every n and s: a distortion of at least Phi / 15. *)
Theorem policy_floor_everywhere : forall pi (n s T D : nat),
  (1 <= n /\ 2 <= s)%nat -> (1 <= D <= T)%nat -> some_instance n s T D (fun m mu reports opt =>
  phi_squared n s D * policy_welfare pi m mu reports ^ 2 <= (15 * opt) ^ 2).
Proof. exact Everywhere.floor_everywhere. Qed.

(* The paper's Theorem 1: deterministic distortion s / 2, with delays as long as the horizon. *)
Theorem deterministic_floor : forall pi (s T : nat), (2 <= s /\ 1 <= T)%nat ->
  (forall m reports, length (lottery pi m reports) = 1%nat) -> some_instance s s T T
  (fun m mu reports opt => (s / 2)%nat * policy_welfare pi m mu reports <= opt).
Proof. exact Deterministic.deterministic_bound. Qed.

(* Greedy exploration is within twice the least makespan, and twice the least length if R > s. *)
Theorem greedy_exploration : forall m R pairs load, let greedy := explore m R pairs in
  positive_delays m -> Permutation pairs (index_order m) ->
  (R * (services m + load) <= horizon m)%nat ->
  (forall j, j < services m -> list_sum (map (fun i => delay m i j) (seq 0 (agents m))) <= load)%nat
  (* Then it finishes in time, and no other exploration M is much quicker. *)
  -> explores m R greedy /\ (makespan m greedy <= R * (services m + load))%nat
     /\ forall M, explores m R M ->
          (makespan m greedy <= 2 * makespan m M)%nat
          /\ (services m < R -> steps_used greedy <= 2 * steps_used M)%nat.
Proof. exact Greedy.greedy_within_twice. Qed.
