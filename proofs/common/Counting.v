(* Counts written as sums of zeros and ones, so that they can be swapped and grouped. *)
From SBM Require Export Schedules.

(* 1 for true, and 0 for false. *)
Definition one_if (b : bool) : Q := if b then 1 else 0.

(* It is non-negative. *)
Lemma one_if_nonneg b : 0 <= one_if b.
Proof. now destruct b. Qed.

(* The number of members of a list that pass a test. *)
Definition tally {A} (p : A -> bool) (l : list A) : Q := sum (fun x => one_if (p x)) l.

Section Tallies.
  Context {A : Type}.
  Implicit Types (p : A -> bool) (l : list A).

  (* A tally is the length of a filtered list. *)
  Lemma tally_length p l : tally p l == length (filter p l).
  Proof.
    unfold tally. induction l as [|x l IH]; simpl; [easy|]. rewrite IH.
    destruct (p x); simpl; rewrite ?Q_of_S; lra.
  Qed.

  (* So it is non-negative. *)
  Lemma tally_nonneg p l : 0 <= tally p l.
  Proof. rewrite tally_length. apply Q_of_nonneg. Qed.

  (* It is at least 1 if some member passes. *)
  Lemma tally_witness p l x : In x l -> p x = true -> 1 <= tally p l.
  Proof.
    intros Hx Hp. unfold tally. rewrite <- (term_le_sum _ l x), Hp; auto using one_if_nonneg. easy.
  Qed.

  (* It is 0 if none does. *)
  Lemma tally_none p l : (forall x, In x l -> p x = false) -> tally p l == 0.
  Proof.
    intros H. unfold tally. rewrite (sum_ext _ (fun _ => 0)), sum_const; [lra|]. now intros x ->%H.
  Qed.
End Tallies.

(* At most d distinct numbers lie in a window of length d. *)
Lemma tally_window p l (a d : nat) : NoDup l ->
  (forall x, In x l -> p x = true -> a <= x < a + d)%nat -> tally p l <= d.
Proof.
  intros Hnd H. rewrite tally_length. apply Q_of_le. rewrite <- (seq_length d a).
  apply NoDup_incl_length; [now apply NoDup_filter|]. intros x []%filter_In. apply in_seq. auto.
Qed.

(* Whether a number is in a list. *)
Definition listed (l : list nat) (x : nat) : bool := existsb (Nat.eqb x) l.

(* The test decides membership. *)
Lemma listed_spec l x : reflect (In x l) (listed l x).
Proof.
  apply iff_reflect. unfold listed. rewrite existsb_exists. setoid_rewrite Nat.eqb_eq.
  split; [eauto|now intros (y & ? & ->)].
Qed.

(* A list without repeats holds each of its members once. *)
Lemma tally_equal x l : NoDup l -> tally (Nat.eqb x) l == one_if (listed l x).
Proof.
  unfold tally. induction 1 as [|y l Hy _ IH]; simpl; [easy|]. rewrite IH.
  destruct (Nat.eqb_spec x y) as [->|]; [destruct (listed_spec l y)|]; simpl; easy || lra.
Qed.

(* A sum over the members whose keys are listed can be grouped by those keys. *)
Lemma sum_listed {A} (key : A -> nat) f l keys : NoDup keys ->
  sum (fun x => one_if (listed keys (key x)) * f x) l
  == sum (fun k => sum f (filter (fun x => key x =? k) l)) keys.
Proof.
  intros Hnd. rewrite (sum_ext _ _ keys (fun k _ => sum_filter f _ l)), sum_swap.
  apply sum_ext. intros x _. rewrite <- tally_equal, Qmult_comm by easy. unfold tally.
  rewrite <- sum_scale. apply sum_ext. intros k _. destruct (key x =? k); simpl; lra.
Qed.

(* So can a tally. *)
Lemma tally_listed {A} (key : A -> nat) l keys : NoDup keys ->
  tally (fun x => listed keys (key x)) l
  == sum (fun k => length (filter (fun x => key x =? k) l)) keys.
Proof.
  intros Hnd. transitivity (sum (fun x => one_if (listed keys (key x)) * 1) l).
  { apply sum_ext. intros. lra. }
  rewrite sum_listed by easy. apply sum_ext. intros. rewrite sum_const. lra.
Qed.

(* A feasible schedule of p agents has at most pT uses. *)
Lemma schedule_length m M served : feasible m M -> (forall u, In u M -> In (agent u) served) ->
  length M <= length served * horizon m.
Proof.
  intros HM H. rewrite <- (Qmult_1_r (length M)), <- !sum_const.
  rewrite (sum_le _ (fun u => tally (Nat.eqb (agent u)) served)).
  2: { intros u Hu. apply (tally_witness _ _ (agent u)); [auto|lia]. }
  unfold tally. rewrite sum_swap. apply sum_le. intros i _.
  fold (tally (fun u => agent u =? i) M). rewrite tally_length. now apply Q_of_le, agent_load.
Qed.

(* A service on which all delays are at least d has at most ceil (T / d) uses. *)
Lemma service_uses m M j d : (1 <= d)%nat -> (forall i, d <= delay m i j)%nat -> feasible m M ->
  (length (uses_of j M) <= ceil_div (horizon m) d)%nat.
Proof.
  intros Hd Hdelays HM. rewrite <- (map_length step). apply spaced_length; [easy| |].
  - induction M as [|u M IH]; simpl; [easy|]. destruct HM as [[_ Hu]%fits_spec HM].
    destruct (Nat.eqb_spec (service u) j) as [Ej|]; simpl; auto. split; auto.
    intros t (v & <- & [Hv%Hu Ej']%in_uses_of)%in_map_iff. unfold clash, blocks in Hv.
    rewrite Ej, Ej' in Hv. pose proof (Hdelays (agent u)). pose proof (Hdelays (agent v)). lia.
  - intros t (u & <- & [Hu _]%in_uses_of)%in_map_iff. now apply (feasible_in_range m M).
Qed.

(* An agent's reward, service by service. *)
Lemma reward_by_service m mu i M : feasible m M ->
  reward mu i M == sum (fun j => mu i j * length (uses_of j (uses_by i M))) (seq 0 (services m)).
Proof.
  intros HM. unfold reward, welfare. rewrite (sum_group service _ _ (services m)).
  2: { intros u [Hu _]%in_uses_by. now apply (feasible_in_range m M). }
  apply sum_ext. intros j _. rewrite Qmult_comm, <- sum_const. apply sum_ext.
  now intros u [[_ ->]%in_uses_by ->]%in_uses_of.
Qed.
