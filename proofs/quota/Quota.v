(* Quota RSD. No report gets an agent more uses of a set of services than listing just those does.
   So the truth gets her the most uses of her top k, for every k at once. *)
From SBM Require Export TopUp TopK Periodic.
Local Open Scope nat_scope.

Section Turn.
  Variables (m : market) (quota : nat) (row : list nat) (i : nat) (M : schedule).
  Notation T := (horizon m).
  Notation count M' := (length (uses_by i M')).

  (* She stops taking service j once she has so many uses. *)
  Definition stop (j : nat) : nat := Nat.max quota (offer m M i j).

  (* The steps at which she may start it. *)
  Definition permitted (j : nat) : list nat := if quota <=? offer m M i j then seq 0 T
    else filter (fun t => t mod delay m i j =? nth j row 0) (seq 0 T).

  (* She tries one start. *)
  Definition attempt (j : nat) (M' : schedule) (t : nat) : schedule :=
    if (count M' <? stop j) && fits m M' (Use i j t) then Use i j t :: M' else M'.

  (* She goes down a list of services, from a state M' within the turn that began at M. *)
  Definition visit (report : list nat) (M' : schedule) : schedule :=
    fold_left (fun M' j => fold_left (attempt j) (permitted j) M') report M'.

  (* That is how the model's turn proceeds. *)
  Lemma visit_model report M' : visit report M' =
    fold_left (fun M' j => if quota <=? offer m M i j then take m (offer m M i j) i j M'
                           else take_in_phase m (nth j row 0) quota i j M') report M'.
  Proof.
    revert M'. induction report as [|j rest IH]; intros M'; [easy|]. cbn [visit fold_left].
    rewrite <- IH. unfold visit. f_equal. unfold permitted, attempt, stop.
    destruct (Nat.leb_spec quota (offer m M i j)); [rewrite Nat.max_r|rewrite Nat.max_l];
      easy || lia.
  Qed.

  (* A report can be followed in two parts. *)
  Lemma visit_app a b M' : visit (a ++ b) M' = visit b (visit a M').
  Proof. apply fold_left_app. Qed.

  (* What each successful attempt preserves holds at the end. *)
  Lemma visit_invariant (P : schedule -> Prop) report :
    (forall M' j t, In j report -> In t (permitted j) -> count M' < stop j ->
       fits m M' (Use i j t) = true -> P M' -> P (Use i j t :: M')) ->
    forall M', P M' -> P (visit report M').
  Proof.
    intros H. apply fold_invariant. intros M' j Hj. apply fold_invariant. intros M'' t Ht HP.
    unfold attempt. destruct (_ && _) eqn:E; [|easy].
    apply andb_true_iff in E as [?%Nat.ltb_lt ?]. auto.
  Qed.

  (* So feasibility is preserved. *)
  Lemma visit_feasible report M' : feasible m M' -> feasible m (visit report M').
  Proof. apply visit_invariant. now split. Qed.

  (* And the uses of other agents. *)
  Lemma visit_others report M' k : k <> i -> uses_by k (visit report M') = uses_by k M'.
  Proof.
    intros Hk. apply (visit_invariant (fun M'' => uses_by k M'' = uses_by k M')); [|easy].
    intros. simpl. destruct (i =? k) eqn:E; [lia|easy].
  Qed.

  (* She adds only permitted starts of listed services, which fitted before. *)
  Lemma visit_adds report M' : exists new, visit report M' = new ++ M' /\ forall v, In v new ->
    agent v = i /\ In (service v) report /\ In (step v) (permitted (service v))
    /\ fits m M' v = true.
  Proof.
    apply visit_invariant; [|now exists []]. intros ? j t Hj Ht _ Hfits (new & -> & Hnew).
    exists (Use i j t :: new). split; [easy|]. intros v [<-|]; [|auto].
    repeat split; try easy. eapply fits_incl, Hfits. auto with datatypes.
  Qed.

  (* She has stopped, or the start does not fit. *)
  Definition settled (j t : nat) (M' : schedule) : Prop :=
    stop j <= count M' \/ fits m M' (Use i j t) = false.

  (* More uses cannot undo that. *)
  Lemma settled_cons j t u M' : settled j t M' -> settled j t (u :: M').
  Proof.
    intros [H|H]; [left; simpl; destruct (_ =? i); simpl; lia|right].
    apply not_true_iff_false. intros E%(fits_incl m M'); [congruence|auto with datatypes].
  Qed.

  (* In the end it is so of every permitted start of a listed service. *)
  Lemma visit_settles report j t : In j report -> In t (permitted j) ->
    settled j t (visit report M).
  Proof.
    intros (a & b & ->)%in_split (c & d & E)%in_split. change (j :: b) with ([j] ++ b).
    rewrite !visit_app. apply visit_invariant; [auto using settled_cons|].
    unfold visit at 1. cbn [fold_left]. rewrite E, fold_left_app. cbn [fold_left].
    apply fold_invariant.
    { intros M' t' _ H. unfold attempt. destruct (_ && _); auto using settled_cons. }
    generalize (fold_left (attempt j) c (visit a M)). intros M'. unfold attempt.
    destruct (_ && _) eqn:Etried; [right|].
    2: { apply andb_false_iff in Etried as [|]; [left; lia|now right]. }
    unfold fits, clash. simpl. rewrite !Nat.eqb_refl. apply andb_false_r.
  Qed.

  Hypotheses (delays_positive : positive_delays m) (M_feasible : feasible m M).
  Hypothesis first_turn : uses_by i M = [].

  (* Her uses after the turn are the added ones. *)
  Lemma turn_uses report v : In v (uses_by i (visit report M)) ->
    agent v = i /\ In (service v) report /\ In (step v) (permitted (service v))
    /\ fits m M v = true.
  Proof.
    destruct (visit_adds report M) as (new & -> & H).
    unfold uses_by in *. rewrite filter_app, first_turn, app_nil_r. intros [? _]%filter_In. auto.
  Qed.

  (* She reaches every listed offer that is at least her quota. *)
  Lemma offer_reached top j : NoDup top -> In j top -> quota <= offer m M i j ->
    offer m M i j <= count (visit top M).
  Proof.
    intros Hnd (a & b & ->)%in_split Hlarge%Nat.leb_le. apply NoDup_remove_2 in Hnd.
    change (j :: b) with ([j] ++ b). rewrite !visit_app. apply visit_invariant.
    { intros. simpl. rewrite Nat.eqb_refl. simpl. lia. }
    rewrite (visit_model [j]). cbn [fold_left]. rewrite Hlarge.
    destruct (take_spec m delays_positive (offer m M i j) i j (visit a M)) as (new & -> & Hnew).
    rewrite count_added. apply top_up_reaches; [easy..| |easy].
    destruct (visit_adds a M) as (old & -> & Hold).
    intros v [(? & ? & _)%Hold|]%in_app_iff; [right|auto]. split; [easy|].
    intros <-. auto with datatypes.
  Qed.

  (* Short of her quota, she is busy whenever a listed service has an open start in phase. *)
  Lemma open_steps_filled top j t : count (visit top M) < quota -> offer m M i j < quota ->
    In j top -> In t (permitted j) -> fits m M (Use i j t) = true ->
    In t (map step (uses_by i (visit top M))).
  Proof.
    intros Hshort Hsmall Hj Ht Hfits.
    destruct (visit_settles top j t Hj Ht) as [|Hunfit]; [unfold stop in *; lia|].
    destruct (visit_adds top M) as (new & E & Hnew). rewrite E in *.
    destruct (unfit_clash m _ _ _ Hfits Hunfit) as (v & Hv & Hclash).
    destruct (Hnew v Hv) as (Hi & _ & Hstep & _). apply in_map_iff. exists v.
    split; [|apply in_uses_by; auto with datatypes].
    unfold clash, blocks in Hclash. simpl in Hclash. rewrite Hi in Hclash.
    destruct (Nat.eqb_spec j (service v)) as [Ej|]; [rewrite <- Ej in *|clear - Hclash; lia].
    unfold permitted in Ht, Hstep. rewrite (leb_correct_conv _ _ Hsmall) in Ht, Hstep.
    apply filter_In in Ht as [_ Ht%Nat.eqb_eq], Hstep as [_ Hstep%Nat.eqb_eq].
    pose proof (same_remainder (delay m i j) t (step v) ltac:(congruence)) as Hlater.
    pose proof (same_remainder (delay m i j) (step v) t ltac:(congruence)) as Hearlier.
    clear - Hclash Hlater Hearlier. lia.
  Qed.

  (* Her uses of the services in `top`. *)
  Definition among (top : list nat) (M' : schedule) : schedule :=
    filter (fun u => listed top (service u)) (uses_by i M').

  (* Under any report, she has no more of them than their largest stop. *)
  Lemma among_le_stop top lie most : (forall j, In j top -> stop j <= most) ->
    length (among top (visit lie M)) <= most.
  Proof.
    intros Hmost. unfold among. apply visit_invariant; [|rewrite first_turn; simpl; lia].
    intros M' j t _ _ Hroom _ H. simpl. rewrite Nat.eqb_refl. simpl.
    destruct (listed_spec top j) as [Hj%Hmost|]; [simpl|easy].
    enough (length (among top M') <= count M') by (unfold among in *; lia). unfold among. clear.
    induction (uses_by i M'); simpl; [|destruct (listed _ _); simpl]; lia.
  Qed.

  (* No report gets her more uses of some services than listing just those. *)
  Lemma among_le_listed top lie : NoDup top ->
    length (among top (visit lie M)) <= count (visit top M).
  Proof.
    intros Hnd. pose proof (fun j => offer_reached top j Hnd) as Hreached.
    destruct (le_lt_dec quota (count (visit top M))) as [|Hshort].
    { apply among_le_stop. intros j Hj. specialize (Hreached j Hj). unfold stop. lia. }
    rewrite <- (map_length step), <- (map_length step (uses_by i _)). apply NoDup_incl_length.
    - replace (among top (visit lie M))
        with (uses_by i (filter (fun u => listed top (service u)) (visit lie M))).
      { now apply (agent_steps m), feasible_filter, visit_feasible. }
      unfold among. clear. induction (visit lie M) as [|u l IH]; simpl; [easy|].
      destruct (listed _ _) eqn:E; simpl; destruct (_ =? i); simpl; rewrite ?E; congruence.
    - intros ? ([k j t] & <- & [(Hk & _ & Ht & Hfits)%turn_uses Hj]%filter_In)%in_map_iff.
      simpl in *. subst k. destruct (listed_spec top j) as [Hin|]; [|easy].
      specialize (Hreached j Hin). apply (open_steps_filled top j); easy || lia.
  Qed.

  (* She keeps those uses, whatever she lists next. *)
  Lemma listed_le_among top rest :
    count (visit top M) <= length (among top (visit (top ++ rest) M)).
  Proof.
    rewrite visit_app. apply (visit_invariant (fun M' => _ <= length (among top M'))).
    { intros. unfold among in *. simpl. rewrite Nat.eqb_refl. simpl.
      destruct (listed _ _); simpl; lia. }
    pose proof (turn_uses top) as H. unfold among.
    induction (uses_by i (visit top M)) as [|u l IH]; simpl; [easy|].
    destruct (listed_spec top (service u)) as [|[]]; [|apply H, in_eq].
    apply le_n_S, IH. auto with datatypes.
  Qed.

  Open Scope Q_scope.
  Variable mu : nat -> nat -> Q.

  (* So no report earns more in a turn than the truth. *)
  Lemma visit_truthful ranking lie : agrees m (mu i) ranking ->
    reward mu i (visit lie M) <= reward mu i (visit ranking M).
  Proof.
    intros Hagrees. rewrite !(reward_by_service m) by now apply visit_feasible.
    apply (top_k m _ _ Hagrees). intros k _. destruct (top_distinct _ _ _ Hagrees k) as [Hnd _].
    unfold uses_of. rewrite <- !(tally_listed service), !tally_length by easy. apply Q_of_le.
    pose proof (listed_le_among (firstn k ranking) (skipn k ranking)) as H.
    rewrite firstn_skipn in H. eapply Nat.le_trans, H. now apply among_le_listed.
  Qed.

  (* Worthless services at the end of a report add nothing. *)
  Lemma visit_worthless report rest : (forall j, In j rest -> mu i j == 0) ->
    reward mu i (visit (report ++ rest) M) == reward mu i (visit report M).
  Proof.
    intros Hrest. rewrite visit_app. set (before := visit report M).
    apply (visit_invariant (fun M' => reward mu i M' == reward mu i before)); [|easy].
    intros M' j t Hj%Hrest _ _ _ <-. change (Use i j t :: M') with (map (Use i j) [t] ++ M').
    rewrite reward_added, Hj. ring.
  Qed.
End Turn.

Section Runs.
  Variables (m : market) (quota : nat -> nat) (table : list (list nat)).

  (* The model's turns are orderly. *)
  Lemma quota_rsd_orderly : orderly m (fun report i M =>
    fold_left (fun M' j => if quota i <=? offer m M i j then take m (offer m M i j) i j M'
      else take_in_phase m (nth j (nth i table []) 0) (quota i) i j M') report M).
  Proof. split; intros; rewrite <- visit_model; auto using visit_feasible, visit_others. Qed.

  (* So every run is feasible. *)
  Lemma quota_fits reports order : feasible m (quota_rsd m quota table reports order).
  Proof. apply serial_feasible, quota_rsd_orderly. Qed.

  (* No lie beats the truth, even if the truth leaves out worthless services. *)
  Lemma quota_no_gain mu reports i lie order unlisted : positive_delays m -> NoDup order ->
    agrees m (mu i) (reports i ++ unlisted) -> (forall j, In j unlisted -> mu i j == 0)%Q ->
    (reward mu i (quota_rsd m quota table (with_lie reports i lie) order)
     <= reward mu i (quota_rsd m quota table reports order))%Q.
  Proof.
    intros Hpos Hnd Hagrees Hworthless.
    eapply Qle_trans; [apply (serial_lie_bound m _ quota_rsd_orderly mu 1%Q); [easy|]|].
    - intros M HM Hfirst. rewrite Qmult_1_l, <- !visit_model.
      rewrite <- (visit_worthless _ _ _ _ _ mu (reports i) unlisted) by easy.
      now apply visit_truthful.
    - rewrite Qmult_1_l. apply Qle_refl.
  Qed.
End Runs.

(* Quota RSD is truthful under every draw, with quotas that may depend on all but the reports. *)
Lemma quota_gain quota table :
  lies_gain_at_most 1 (fun m reports order => quota_rsd m (quota m order) table reports order).
Proof.
  intros m mu reports i lie order Hpos Hnd Hagrees. rewrite Qmult_1_l.
  apply quota_no_gain with (unlisted := []); now rewrite ?app_nil_r.
Qed.
