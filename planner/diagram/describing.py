"""What the inspector and the exported page say about each part of a plan."""

from planner.diagram.captions import rule_tests
from planner.diagram.explaining import Explainer, plan_figures, step_figures, step_link
from planner.diagram.markup import OPERATOR, Lister, anchor, command, heading, paragraph, plain, section
from planner.diagram.parts import Part
from planner.diagram.questions import answer, percent, question, share
from planner.diagram.reasons import Reasons
from planner.plan.contingency import meant_for
from planner.plan.listing import labels_text, size
from planner.plan.plan import Case, Labels, Plan, Rule, Step, StepEffect

_STATUS = {
    "solved": "Complete",
    "partial": "Complete, but it gives up in some contingency",
    "incomplete": "A partial plan",
}
_KINDS = {
    "start": "Its effects are the initial conditions",
    "action": "Action",
    "decision": "Decision-step",
    "again": "A way back",
    "goal": "The goal, in one branch",
    "failure": "The plan gives up here",
}
# The summary is laid out again for each partial plan of a running search.
_MOST_FLAWS = 10


def labels(yes: Labels, no: Labels) -> str:
    rows = (
        f"{plain(word, word.lower())} {plain(labels_text(found).replace('][', '] ['))}"
        for word, found in (("YES", yes), ("NO", no))
        if found
    )
    return "<br>".join(rows)


class Describer:
    """`jumps` adds links to the operators' text, and to the rest of a long table."""

    def __init__(self, plan: Plan, jumps: bool = False) -> None:
        self._plan = plan
        self._jumps = jumps
        self._reasons = reasons = Reasons(plan)
        self._steps, self._into, self._out_of = reasons.steps, reasons.into, reasons.out_of

    def describe(self, part: Part | None, stretch: int = 1) -> str:
        """HTML. None stands for the whole plan. Tables may be `stretch` times as long as usual."""
        lister = Lister(self._jumps, stretch)
        self._table, self._joined = lister.table, lister.joined
        self._explainer = Explainer(self._plan, self._reasons, lister)
        if part is None:
            return self._summary()
        if part.kind in ("step", "signpost"):
            return self._step(self._steps[part.step])
        if part.kind == "order":
            ends = f"{self._name(part.step)} comes before {self._name(part.other)}."
            return heading("Ordering", "A constraint on the order of two steps") + paragraph(ends)
        if part.kind == "next":
            ends = f"After {self._name(part.step)}, the agent goes on to {self._name(part.other)}."
            return heading("Next step", "In one of the orders that the plan allows") + paragraph(ends)
        if part.kind in ("branch", "fold"):
            return self._branch(self._steps[part.step], part.other)
        return {"link": self._link, "open": self._open, "unsafe": self._unsafe}[part.kind](part.index)

    def _summary(self) -> str:
        plan = self._plan
        facts = [("Domain", plan.domain), ("Engine", plan.engine), ("Size", size(plan)), *plan_figures(plan)]
        facts.append(("Observability", plan.observability))
        flaws = [Part("unsafe", index=n) for n in range(len(plan.unsafe_links))]
        flaws += [Part("open", index=n) for n in range(len(plan.open_conditions))]
        return (
            heading(plan.problem or "Plan", _STATUS[plan.status])
            + self._facts(facts)
            + section("Flaws", self._table(flaws, self._flaw, most=_MOST_FLAWS))
            + section("Sources of uncertainty", self._sources(list(plan.sources)))
            + "<br>"
            + paragraph(plain("Click a step, a decision or an arrow to see its labels, rules and links.", "muted"))
        )

    def _step(self, step: Step) -> str:
        plan = self._plan
        kind = "Sensing action" if step.kind == "action" and step.senses else _KINDS[step.kind]
        under = f"Step {plain(step.id)} · {'Fail-safe decision' if step.take_all else kind}"
        if self._jumps and step.kind == "action":
            under += f"<br>{command(OPERATOR, step.action[0], 'Go to operator')}"
        if step.kind == "decision" and question(step) != step.title:
            under += f" · {plain(step.title)}"
        threats = [Part("unsafe", index=n) for n, unsafe in enumerate(plan.unsafe_links) if unsafe.threat == step.id]
        needs = {"decision": "Must know", "goal": "Goal conditions"}.get(step.kind, "Preconditions")
        return (
            heading(question(step) if step.kind == "decision" else step.title, under)
            + paragraph(labels(step.yes, step.no))
            + self._facts(step_figures(step))
            + section("Decision-rules", self._rules(step))
            + section("Why it is here", self._explainer.why(step))
            + section("When", "" if step.kind == "start" else paragraph(self._when(step)))
            + section(needs, self._preconditions(step))
            + section("Derived facts", self._explainer.derived(step))
            + section("Threatens", self._table(threats, self._flaw))
            + section("Outcomes", self._sources([source for source in step.sources if source in plan.sources]))
            + section("Effects", self._table(step.effects, lambda effect: [self._effect(effect)]))
            + section("Supplies", self._table(self._out_of[step.id], self._supplied))
            + section("Bindings", self._table(list(step.bindings.items()), lambda pair: map(plain, pair)))
            + section("Follow an object", self._explainer.objects(step))
        )

    def _facts(self, facts: list[tuple[str, str]]) -> str:
        return self._table([fact for fact in facts if fact[1]], lambda fact: (plain(fact[0], "muted"), plain(fact[1])))

    def _when(self, step: Step) -> str:
        verb = {"action": "Performed", "decision": "Made"}.get(step.kind, "Reached")
        if not step.when:
            return f"Never {verb.lower()}."
        if {} in step.when:
            return f"Always {verb.lower()}."
        return f"{verb} if {self._joined(step.when, self._case, ',<br>or if ')}."

    def _case(self, case: Case) -> str:
        taken = (f"{self._name(name)} takes {self._branch_name(name, branch)}" for name, branch in case.items())
        return " and ".join(taken)

    def _rules(self, step: Step, only: str | None = None) -> str:
        def cells(rule: Rule) -> tuple[str, str]:
            meant = meant_for(step, rule)
            obvious = meant == {step.source or step.id: (rule.branch,)}
            outcomes = "" if obvious else f"<br>{plain(labels_text(meant), 'muted')}"
            tests = self._joined(rule.tests, plain, f"<br>{plain('and', 'muted')} ") or plain(rule_tests(rule))
            how_often = "" if rule.share is None else plain(f" {percent(rule.share)}", "muted")
            return tests, self._branch_name(step.id, rule.branch) + how_often + outcomes

        note = paragraph("It takes every branch, and tests nothing.") if step.take_all else ""
        return note + self._table([rule for rule in step.rules if only in (None, rule.branch)], cells, ("If", "Then"))

    def _preconditions(self, step: Step) -> str:
        links = self._plan.links
        rows = [
            (anchor(Part("link", index=n), links[n].condition), self._explainer.supplier(links[n]))
            for n in self._into[step.id]
        ]
        met = {links[n].condition for n in self._into[step.id]}
        for number, flaw in enumerate(self._plan.open_conditions):
            if flaw.step == step.id:
                met.add(flaw.condition)
                rows.append((anchor(Part("open", index=number), flaw.condition, "flaw"), plain("open", "flaw")))
        unlinked = (wanted for wanted in step.preconditions if wanted not in met)
        rows += [(plain(each), plain("derived" if each in step.derived else "no link", "muted")) for each in unlinked]
        return self._table(rows, lambda row: row)

    def _effect(self, effect: StepEffect) -> str:
        context = f"{plain('when', 'muted')} {self._joined(effect.conditions, plain, ' ')}" if effect.conditions else ""
        made = self._joined(effect.postconditions, lambda text: ("→&nbsp;" if context else "") + plain(text))
        return "<br>".join(filter(None, (context, made, labels(effect.yes, effect.no))))

    def _supplied(self, number: int) -> tuple[str, str]:
        link = self._plan.links[number]
        return anchor(Part("link", index=number), link.condition), f"to {self._name(link.consumer)}"

    def _sources(self, names: list[str]) -> str:
        outcomes = self._plan.sources
        return self._table(names, lambda name: (plain(name, "muted"), self._joined(outcomes[name], plain, ", ", 8)))

    def _branch(self, decision: Step, branch: str) -> str:
        inside = [step.id for step in self._plan.steps if any(case.get(decision.id) == branch for case in step.when)]
        return (
            heading(f"Branch {branch}", f"of {self._name(decision.id)}")
            + self._facts([(question(decision), answer(decision, branch)), ("Share", share(decision, branch))])
            + section("Decision-rule", self._rules(decision, branch))
            + section("Steps", paragraph(self._joined(inside, self._name) or "It has no step of its own."))
        )

    def _link(self, number: int) -> str:
        plan = self._plan
        link = plan.links[number]
        threats = [n for n, unsafe in enumerate(plan.unsafe_links) if unsafe.link == number]
        beside = [n for n in self._into[link.consumer] if n != number and plan.links[n].producer == link.producer]

        worked_out = self._reasons.grounds(link)

        def threat(index: int) -> tuple[str, str]:
            return self._name(plan.unsafe_links[index].threat), anchor(Part("unsafe", index=index), "threat", "flaw")

        return (
            heading(link.condition, "Causal link" + ", carried round a loop" * link.carried)
            + paragraph(labels(link.yes, link.no))
            + self._ends(("From", link.producer), ("To", link.consumer))
            + section("How it is known", paragraph(self._explainer.supplier(link)) if worked_out else "")
            + section("Threats", self._table(threats, threat) or paragraph("None."))
            + section("Other links between these steps", self._table(beside, lambda n: self._supplied(n)[:1]))
        )

    def _open(self, number: int) -> str:
        flaw = self._plan.open_conditions[number]
        return (
            heading(flaw.condition, plain("Open condition: no step supplies it yet", "flaw"))
            + paragraph(labels(flaw.yes, {}))
            + self._ends(("Needed by", flaw.step))
        )

    def _unsafe(self, number: int) -> str:
        unsafe = self._plan.unsafe_links[number]
        link = self._plan.links[unsafe.link]
        return (
            heading(link.condition, plain("Unsafe link: a step could undo it in between", "flaw"))
            + paragraph(labels(link.yes, link.no))
            + self._ends(("From", link.producer), ("To", link.consumer), ("Threat", unsafe.threat))
            + paragraph(anchor(Part("link", index=unsafe.link), "Show the link and all its threats"))
        )

    def _flaw(self, part: Part) -> tuple[str, str]:
        if part.kind == "open":
            flaw = self._plan.open_conditions[part.index]
            return anchor(part, flaw.condition, "flaw"), f"open at {self._name(flaw.step)}"
        link = self._plan.links[self._plan.unsafe_links[part.index].link]
        return anchor(part, link.condition, "flaw"), f"unsafe for {self._name(link.consumer)}"

    def _ends(self, *rows: tuple[str, str]) -> str:
        return self._table(rows, lambda row: (plain(row[0], "muted"), self._name(row[1])))

    def _name(self, name: str) -> str:
        return step_link(self._steps[name])

    def _branch_name(self, decision: str, branch: str) -> str:
        return anchor(Part("branch", decision, branch), branch, "branch")
