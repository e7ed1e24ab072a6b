"""A deduction, or a contradiction, told in sentences about the board."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pzlc.authoring.naming import cells_name, listing, places_name, rectangle_name
from pzlc.authoring.premises import Finding, RuleInstance
from pzlc.authoring.reasoning.causes import Cause, Remark
from pzlc.authoring.reasoning.pad import TAKEN, Reason, Refutation, premises_of
from pzlc.authoring.reasoning.reasoner import Reasoner
from pzlc.authoring.reasoning.vocabulary import Vocabulary, inflected, with_article
from pzlc.compiler.board.places import Cell

_MOST_PREMISES = 5
_MOST_RULES = 3
_MOST_LINES = 12
_WOULD = 2


@dataclass(slots=True)
class Account:
    """`because` ends a sentence, and `details` are whole ones that lead up to it.

    `marked` are the places that it speaks of, `crux` those at which something goes wrong, and
    `supposed` what would follow from a supposition, in order. A `claim` stands for the findings.
    """

    because: str = ""
    details: list[str] = field(default_factory=list)
    marked: list[Any] = field(default_factory=list)
    crux: list[Any] = field(default_factory=list)
    supposed: list[Finding] = field(default_factory=list)
    claim: str | None = None


@dataclass(slots=True)
class _Inference:
    """Literals that have names, from others that have: the encoding's own are passed over."""

    literals: list[int]
    causes: list[Cause]
    premises: list[int]
    refutation: Refutation | None = None

    @property
    def remark(self) -> Remark | None:
        """The last rule's own words, if it has any."""
        own = [each.remark for each in self.causes if each.rule == self.causes[0].rule]
        return next(filter(None, own), None)

    def take_in(self, other: _Inference) -> None:
        self.literals += other.literals
        self.premises += [each for each in other.premises if each not in self.premises]


def sentence(text: str) -> str:
    """With a capital, unless it begins with a cell's name."""
    is_cell = text[:1] == "r" and text[1:2].isdigit()
    return f"{text if is_cell else text[:1].upper() + text[1:]}."


def clauses(parts: Sequence[str]) -> str:
    return ", and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


class Teller:
    """It remembers which suppositions it has gone through, and tells none of them twice."""

    def __init__(self, reasoner: Reasoner) -> None:
        self.reasoner, self.pad = reasoner, reasoner.pad
        self.words = Vocabulary(reasoner.premises.instance)
        self._told: set[int] = set()

    def deduction(self, entries: Sequence[tuple[int, Reason]]) -> Account:
        """For findings that have one cause."""
        account = Account()
        inference, *others = [self._inference(*entry, {}) for entry in entries]
        for other in others:
            inference.take_in(other)
        if cells := self.reasoner.shape_behind(entries[0][1]):
            form = "form one region" if cells[1:] else "is a region by itself"
            account.claim = f"{rectangle_name(cells) or cells_name(cells)} {form}"
            account.marked += cells
            held = places_name(inference.remark.named[0]) if inference.remark else "them"
            account.because = f"no other region that keeps the rules can hold {held}"
        elif inference.refutation:
            self._refutation(inference.refutation, account)
        else:
            reasons = self._lead_up(inference.premises, {}, account, "")
            account.because = self._because(inference, account)
            if not inference.causes and len(reasons) == 1:
                # One rule rules out every other value, so that rule is the reason.
                account.because, account.details = reasons[0], []
        return _shortened(account)

    def contradiction(self, conflict: Reason, since: int) -> Account:
        """How the pad's entries from a position on lead to its conflict."""
        account = Account()
        entries = self.pad.entries_behind(conflict, since)
        inference = self._inference(0, conflict, entries)
        self._lead_up(inference.premises, entries, account, "")
        account.because = self._fault(inference, account, would=False)
        names = self.reasoner.names
        account.supposed = [names[each] for each in entries if each in self.pad.steps]
        return _shortened(account)

    def statement(self, literals: Sequence[int], near: Sequence[Any] = ()) -> str:
        names = self.reasoner.names
        said = self.words.say([names[each] for each in literals if each in names], near)
        denied = self.words.deny([names[-each] for each in literals if each not in names])
        return clauses(said + denied)

    def _reason(self, literal: int, entries: Mapping[int, Reason]) -> Reason:
        return entries.get(literal) or self.pad.spelled(literal, self.pad.known[literal])

    def _has_name(self, literal: int, entries: Mapping[int, Reason]) -> bool:
        if literal in self.pad.steps or -literal in self.reasoner.rivals:
            return True
        reason = entries.get(literal) or self.pad.known[literal]
        is_own = reason == TAKEN or isinstance(reason[1], Refutation)
        return is_own and not self.reasoner.names.keys().isdisjoint((literal, -literal))

    def _inference(self, literal: int, reason: Reason, entries: Mapping[int, Reason]) -> _Inference:
        reason = self.pad.spelled(literal, reason)
        if isinstance(reason[1], Refutation):
            return _Inference([literal], [], [], reason[1])
        found, seen, queue = _Inference([literal], [], []), {literal}, [(literal, reason)]
        for entry, why in queue:
            if why[0].rule:
                found.causes.append(why[0])
            for premise in premises_of(why, entry):
                if premise not in seen:
                    seen.add(premise)
                    if self._has_name(premise, entries):
                        found.premises.append(premise)
                    else:
                        queue.append((premise, self._reason(premise, entries)))
        return found

    def _needs_telling(self, literal: int, entries: Mapping[int, Reason]) -> bool:
        if literal in entries:
            return entries[literal] != TAKEN
        return not self.reasoner.is_finding(literal) and not self.reasoner.filled(literal)

    def _lead_up(
        self, premises: Sequence[int], entries: Mapping[int, Reason], account: Account, start: str
    ) -> list[str]:
        """Add a line for each premise that is not on the board to be seen, and give its reason."""
        found: dict[int, _Inference] = {}
        queue = [*premises]
        for literal in queue:
            if literal not in found and self._needs_telling(literal, entries):
                found[literal] = self._inference(literal, self._reason(literal, entries), entries)
                # Within a supposition, the older notes are taken as read.
                inner = found[literal].premises
                queue += [each for each in inner if not start or each in entries]
        levels: dict[int, int] = {}
        merged: dict[tuple[Any, ...], _Inference] = {}
        for literal in dict.fromkeys(filter(found.__contains__, [*self.pad.known, *entries])):
            each = found[literal]
            levels[literal] = 1 + max([levels.get(one, 0) for one in each.premises], default=0)
            if not each.causes and not each.refutation and literal not in self.pad.steps:
                continue  # A place that has one value has no other.
            rules = [
                (cause.rule, cause.remark and self.remark(cause.remark)) for cause in each.causes
            ]
            alone = literal if each.refutation or not each.causes else 0
            first = merged.setdefault((levels[literal], alone, *dict.fromkeys(rules)), each)
            if first is not each:
                first.take_in(each)
        reasons = []
        for _, each in sorted(merged.items(), key=lambda item: item[0][0]):
            near = [place for rule in self._rules(each) for place in rule.focus]
            said = self.statement(each.literals, near)
            if each.refutation:
                because = self._in_brief(each.refutation, account)
            else:
                because = self._because(each, account, is_crux=False)
            account.details.append(sentence(f"{start}{said}: {because}"))
            reasons.append(because)
        return reasons

    def _refutation(self, refutation: Refutation, account: Account) -> None:
        supposed, entries, conflict = refutation
        inference = self._inference(0, conflict, entries)
        older = [one for one in premises_of((Cause(0), refutation)) if self._has_name(one, {})]
        self._lead_up([one for one in older if self._is_refuted(one)], {}, account, "")
        before = len(account.details)
        self._lead_up([e for e in inference.premises if e in entries], entries, account, "then ")
        if len(account.details) > before:
            account.details.insert(before, sentence(f"suppose that {self.statement([supposed])}"))
            account.details.append(sentence(f"but then {self._fault(inference, account, False)}"))
            names = self.reasoner.names
            account.supposed = [names[each] for each in entries if each in self.pad.steps]
        account.because = f"otherwise {self._fault(inference, account, would=True)}"

    def _is_refuted(self, literal: int) -> bool:
        return isinstance(self.pad.known[literal][1], Refutation)

    def _in_brief(self, refutation: Refutation, account: Account) -> str:
        supposed, entries, conflict = refutation
        if supposed in self._told:
            return "this was shown earlier"
        self._told.add(supposed)
        fault = self._fault(self._inference(0, conflict, entries), Account(), would=True)
        between = [each for each in entries if each in self.pad.steps and each != supposed]
        if not between:
            return f"otherwise {fault}"
        if len(between) > _MOST_PREMISES:
            return f"otherwise, {len(between)} steps later, {fault}"
        return f"otherwise {self.statement(between)}; and so {fault}"

    def _rules(self, inference: _Inference) -> list[RuleInstance]:
        joint, instances = self.reasoner.book.joint, self.reasoner.premises.instances
        selectors = [
            each for cause in inference.causes for each in joint.get(cause.rule, cause[:1])
        ]
        return [instances[selector] for selector in dict.fromkeys(selectors)]

    def remark(self, remark: Remark, would: bool = False) -> str:
        form = _WOULD if would else int(bool(remark.named) and len(remark.named[0]) > 1)
        return inflected(remark.text, form).format(*map(places_name, remark.named))

    def _mark(self, inference: _Inference, account: Account, is_crux: bool) -> Remark | None:
        """Mark what an inference speaks of, and give its own words if it has any."""
        remark = inference.remark
        names, places = self.reasoner.names, account.crux if is_crux else account.marked
        if remark:
            places += [place for named in remark.named for place in named if not remark.shown]
            places += remark.shown
        elif is_crux:
            places += [place for rule in self._rules(inference)[:1] for place in rule.focus]
        for rule in self._rules(inference):
            account.marked += rule.focus * (len(rule.focus) < _MOST_PREMISES)
        if not remark:
            account.marked += [names[one].place for one in inference.premises if one in names]
        return remark

    def _fault(self, inference: _Inference, account: Account, would: bool) -> str:
        if remark := self._mark(inference, account, is_crux=True):
            return self.remark(remark, would) + self._whose(inference)
        names, rules = self.reasoner.names, self._rules(inference)
        if rules:
            own = [each for each in rules if each.name == rules[0].name]
            besides = [each for each in rules if each not in own]
            if inference.causes[0].rule in self.reasoner.book.joint and besides:
                verb = "would break" if would else "are broken"
                return f"the rules on regions {verb} ({titles(rules)})"
            broken = f'the rule "{own[0].name}" {"would break" if would else "is broken"}{_at(own)}'
            others = f", since {titles(besides)}" * bool(besides)
            return broken + others + ("" if would else self._given(inference, rules, "as"))
        places = [(names.get(one) or names[-one]).place for one in inference.premises]
        account.crux += places
        held = "two values" if any(one in names for one in inference.premises) else "no value left"
        return f"{places_name(places[:1]) or 'a value'} {'would have' if would else 'has'} {held}"

    def _whose(self, inference: _Inference) -> str:
        """A remark is about one rule, but others may have had a part."""
        rules = self._rules(inference)
        remark = inference.remark
        others = [each for each in rules if each.name != rules[0].name or (remark and remark.cites)]
        return f" ({'; '.join(dict.fromkeys(each.name for each in others))})" * bool(others)

    def _because(
        self,
        inference: _Inference,
        account: Account,
        is_crux: bool = True,
    ) -> str:
        if remark := self._mark(inference, account, is_crux):
            names = self.reasoner.names
            own = [names[each].place for each in inference.literals if each in names]
            if remark.text.startswith("{}") and [*remark.named[0]] == own:
                subject = "they" if own[1:] else "it"
                remark = Remark(subject + remark.text[2:], remark.named[1:])
            return f"otherwise {self.remark(remark, would=True)}{self._whose(inference)}"
        rules = self._rules(inference)
        if not rules:
            return "every other value is ruled out"
        given = self._given(inference, rules)
        # A rule on two cells needs no place: one is what is found, and the other what is given.
        is_pair = given and len(rules) == 1 and len(rules[0].focus) == 2 and not rules[0].clues
        title = rules[0].name if is_pair else titles(rules)
        return self._of_a_house(inference, rules) or title + given

    def _given(
        self, inference: _Inference, rules: Sequence[RuleInstance], word: str = "and"
    ) -> str:
        """The findings that a rule is applied to, if they are few."""
        filled = [self.reasoner.filled(one) or one for one in inference.premises]
        premises = [*dict.fromkeys(filled)]
        if not 0 < len(premises) <= _MOST_PREMISES:
            return ""
        near = [place for rule in rules for place in rule.focus]
        said = self.statement(premises, near)
        return f"; here {said}" if ", and " in said and word == "and" else f", {word} {said}"

    def _of_a_house(self, inference: _Inference, rules: Sequence[RuleInstance]) -> str | None:
        """Words for a row, a box or the like that holds each value once."""
        names, (rule, *others) = self.reasoner.names, rules
        literals = [*inference.literals, *inference.premises]
        values = [names.get(each) or names[-each] for each in literals]
        if others or not inference.premises or len(rule.focus) < 2 or rule.clues or not rule.where:
            return None
        if any(isinstance(f.value, bool) or type(f.place) is not Cell for f in values):
            return None
        count = len(inference.literals)
        own, theirs = ({each.value for each in part} for part in (values[:count], values[count:]))
        if own != theirs or not {each.place for each in values} <= set(rule.focus):
            return None
        spelled = [self.words.value(values[0].unknown, each) for each in own]
        held = with_article(spelled[0]) if len(own) == 1 else "them"
        signs = [each in names for each in literals]
        if signs == [True] + [False] * len(inference.premises):
            # Only a row, a box or the like is sure to need every value.
            needs = f", and it needs one ({rule.name})" * (
                len(inference.causes) > 1 or " to " in rule.where
            )
            return f"no other cell of {rule.where} can hold {held}{needs}"
        if signs == [False] * count + [True] * len(own):
            at = f", at {values[count].place}" * (len(own) == 1)
            return f"{rule.where} already has {held}{at}"
        return None


def _at(rules: Sequence[RuleInstance]) -> str:
    places = listing([rule.where for rule in rules if rule.where], most=3)
    return f" ({places})" * bool(places)


def titles(rules: Sequence[RuleInstance]) -> str:
    """Each title once, with where it is applied."""
    alike: dict[str, list[RuleInstance]] = {}
    for rule in rules:
        alike.setdefault(rule.name, []).append(rule)
    parts = [f"{title}{_at(each)}" for title, each in alike.items()]
    if len(parts) > _MOST_RULES + 1:
        parts[_MOST_RULES:] = [f"and {len(parts) - _MOST_RULES} more rules"]
    return "; ".join(parts)


def _shortened(account: Account) -> Account:
    """The middle of a long chain is the least telling part."""
    lines, half = account.details, _MOST_LINES // 2
    if len(lines) > _MOST_LINES + 1:
        lines[half:-half] = [f"({len(lines) - 2 * half} more steps of this kind.)"]
    return account
