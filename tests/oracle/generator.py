"""Random models. Each seed has one form of the library at its heart, and they take turns."""

from contextlib import suppress
from random import Random

from oracle.expressions import Expressions, Form, Scope, form_of
from oracle.interpreter import Interpreter
from oracle.library import FORMS
from oracle.model import Model
from oracle.unknowns import UNKNOWNS, Layout
from oracle.values import Cell, Direction, NoValue

LIBRARY = [form_of(each) for each in FORMS]
HEARTS = [form for form in LIBRARY if form.holes or form.kind not in ("number", "size", "truth")]
# Where it is unknown what a loop goes through, the manual gives `next` of its variable no meaning.
_PLAN_LIBRARY = [form for form in LIBRARY if not {"picks", "division"} & set(form.holes)]
_MOST_ASSIGNMENTS = 260
_MOST_PLAN_ASSIGNMENTS = 18
_PLAN_ODDS = 0.1
_OBJECTIVE_ODDS = 0.1
_TRIES = 3
_LOCALS = ["j", "k", "x", "y"]
_NAMEABLE = ["number", "number", "truth", "truth", "cell", "numbers", "set"]
_WRITABLE = ("rule", "truth", "number", "spot", "cell", "text", "cells", "numbers", "truths")


def heart_of(seed):
    return HEARTS[seed % len(HEARTS)]


def random_model(seed):
    """Of a few tries, the first in which the heart's value depends on the unknowns."""
    random, heart = Random(seed), heart_of(seed)
    for _ in range(_TRIES * (3 if heart.kind == "rule" else 1)):
        writer = _Writer(random, heart)
        if writer.is_telling or not heart.open_holes:
            break
    return writer.text


def _literal(value):
    if isinstance(value, tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, Cell | Direction):
        return f"cell({value.row}, {value.column})"
    return f'"{value}"' if isinstance(value, str) else str(value).lower()


def _indented(head, lines):
    return [head, *(f"    {line}" for line in lines)]


class _Writer:
    def __init__(self, random, heart):
        self.random = random
        is_plan = random.random() < _PLAN_ODDS and heart.kind != "rule"
        self.is_telling = is_plan
        self._declare(heart, is_plan)
        for number in range(random.choice([0, 0, 1, 2])):
            random.choice([self._let, self._definition, self._definition])(f"own{number}")
        if random.random() < 0.15:
            self._recursion("own3")
        if is_plan:
            self._plan()
        else:
            self._rules(heart)
        self.text = "\n".join(self.lines) + "\n"

    def _declare(self, heart, is_plan):
        """A board and unknowns, of the kinds that the heart reads, with few enough assignments."""
        random = self.random
        wanted = random.choice(heart.open_holes or heart.holes or [None])
        fitting = [declare for kinds, declare in UNKNOWNS if wanted in kinds and not is_plan]
        every = [declare for _, declare in UNKNOWNS]
        first = random.choice(fitting or every)
        while True:
            layout = Layout(random)
            self.lines, own = layout.lines, [form_of(each) for each in layout.forms]
            chosen = [random.choice(every) if is_plan else first]
            chosen += random.sample(every, random.choice([0, 1, 1, 2]))
            for name, declare in zip(("u", "v", "z"), chosen):
                is_first = name == "u"
                word = "helper" if not is_first and random.random() < 0.2 else "find"
                timing = "at" if is_first else random.choice(["at", "between", "between", ""])
                timing = f" {timing} steps" if is_plan and timing else ""
                line, *forms = (each.replace("@", name) for each in declare(layout))
                self.lines.append(f"{word} {line}{timing}")
                own += [form_of(each, True, "between" in timing) for each in forms]
            size = Model("\n".join(self.lines)).size()
            if 2 < size <= (_MOST_PLAN_ASSIGNMENTS if is_plan else _MOST_ASSIGNMENTS):
                self.expressions = Expressions(random, _PLAN_LIBRARY if is_plan else LIBRARY, own)
                self.own, self.write = own, self.expressions.write
                return

    def _offer(self, form):
        self.own += [form] * 3

    def _let(self, name):
        kind, known = self.random.choice(_NAMEABLE), self.random.random() < 0.3
        self.lines.append(f"let {name} = {self.write(kind, Scope(known=known), 2)}")
        self._offer(Form(kind, name, not known))

    def _definition(self, name, ahead=False):
        parameters = self.random.sample(_LOCALS, self.random.randint(1, 2))
        kinds = [self.random.choice([*_NAMEABLE, "cell!", "number!"]) for _ in parameters]
        scope, result = Scope(ahead=ahead), self.random.choice(["truth", "number", "rule"])
        for parameter, kind in zip(parameters, kinds):
            scope = scope.bind(parameter, kind)
        head = f"def {name}({', '.join(parameters)})"
        if result == "rule":
            drawing = ["circle(r1c1)"] * (self.random.random() < 0.3)
            self.lines += _indented(f"{head}:", self._block(scope, 1) + drawing)
        elif self.random.random() < 0.5:
            self.lines.append(f"{head} = {self.write(result, scope, 2)}")
        else:
            line, scope = self._local(scope)
            body = [line, f"if {self.write('truth', scope, 1)}: {self.write(result, scope, 1)}"]
            self.lines += _indented(f"{head}:", [*body, f"else: {self.write(result, scope, 1)}"])
        holes = ", ".join(f"`{kind}`" for kind in kinds)
        self._offer(Form(result, f"{name}({holes})", True, ahead))

    def _recursion(self, name):
        """One to three definitions that call one another, and use their own names afterwards."""
        random = self.random
        names = [f"{name}{letter}" for letter in "abc"[: random.choice([1, 2, 3, 3, 3])]]
        kind, joiner = random.choice([("number", " + "), ("number", " - "), ("truth", " xor ")])
        for position, each in enumerate(names):
            level, carried = random.sample(_LOCALS, 2)
            scope = Scope().bind(level, "number!").bind(carried, kind)
            # A call that stays at its level goes to a later definition, so that all of them end.
            callees = [f"{other}({level}" for other in names[position + 1 :]]
            if not callees or random.random() < 0.3:
                callees.append(f"{random.choice(names[:1] * 3 + names)}({level} - 1")
            changed = f"{carried}{joiner}({self.write(kind, scope, -2)})"
            terms = [
                f"{callee}, {random.choice([carried, changed])})"
                for callee in random.sample(callees, min(len(callees), 2))
            ]
            terms += [carried, level if kind == "number" else f"({level} == 1)"]
            # The remainder keeps the numbers small.
            result = f"({joiner.join(terms)}){' % 7' * (kind == 'number')}"
            body = f"{carried} if {level} <= 0 else {result}"
            self.lines.append(f"def {each}({level}, {carried}) = {body}")
        call = f"{names[0]}({random.choice([1, 2, 2])}, {self.write(kind, Scope(), 0)})"
        self._offer(Form(kind, call, True))

    def _local(self, scope):
        name, kind = self.random.choice(_LOCALS), self.random.choice(_NAMEABLE)
        value = self.write(kind, scope._replace(ahead=False), 1)
        return f"let {name} = {value}", scope.bind(name, kind)

    def _block(self, scope, depth):
        """Statements, as lines."""
        choice = self.random.choice(["let", "for", "if", "two", "one"]) if depth > 0 else "one"
        if choice == "let":
            line, inner = self._local(scope)
            return [line, *self._block(inner, depth - 1)]
        if choice == "for":
            source, kind = self.random.choice(
                [("cells", "cell!"), ("set", "cell!"), ("numbers", "number"), ("truths", "truth")]
            )
            name = self.random.choice(_LOCALS)
            outer = scope._replace(known=source == "cells", ahead=False)
            head, inner = f"for {name} in ({self.write(source, outer, 1)})", scope.bind(name, kind)
            test = f" if ({self.write('truth', inner, 1)})" * (self.random.random() < 0.5)
            return _indented(f"{head}{test}:", self._block(inner, depth - 1))
        if choice == "if":
            heads = [f"{word} {self.write('truth', scope, 1)}:" for word in ("if", "elif")]
            heads = self.random.choice([heads[:1], [heads[0], "else:"], [*heads, "else:"]])
            return [
                line for head in heads for line in _indented(head, self._block(scope, depth - 1))
            ]
        if choice == "two":
            return self._block(scope, 0) + self._block(scope, depth - 1)
        return [self.write(self.random.choice(["truth", "truth", "rule"]), scope, 2)]

    def _buried(self, demand):
        """The demand at the bottom of many blocks, as pzlc treats deep and wide code apart."""
        random, scope, lines, margin = self.random, Scope(), [], ""
        for _ in range(random.randint(12, 24)):
            name = random.choice(_LOCALS)
            value = f"({self.write('number', scope, 0)})"
            tests = [f"({self.write('truth', scope, 0)})" for _ in range(random.choice([3, 3, 20]))]
            head = random.choice(
                [f"let {name} = {value}", f"for {name} in [{value}]:", f"for {name} in [{value}]:"]
                + [f"if {' or '.join([*tests, f'not {tests[0]}'])}:"]
            )
            scope = scope if head.startswith("if") else scope.bind(name, "number")
            lines.append(margin + head)
            margin += "    " * head.endswith(":")
        divisor = self.write("number", scope, 0)
        other = f"({divisor}) != 0 => 2 / ({divisor}) != ({self.write('number', scope, 0)})"
        return _indented('rule "deep down":', [*lines, margin + demand, margin + other])

    def _witnessed(self, kind, text):
        """A demand that some assignment keeps, and that as few others keep as may be."""
        model, values = Model("\n".join([*self.lines, f"let probe = {text}"])), []
        for _ in range(min(2 * model.size(), 200 if kind == "rule" else 12)):
            interpreter = Interpreter(model, [model.any_assignment(self.random)])
            with suppress(NoValue):
                values.append(interpreter.value(model.lets["probe"], {}, 0))
            if len(set(values)) > 1:
                break
        self.is_telling = model.is_plan or len(set(values)) > 1
        if kind == "rule":
            return text
        if not values:
            return f"({text}) == ({text})"
        if kind == "truth":
            return text if values[0] else f"not ({text})"
        return f"size({text}) == 0" if values[0] == () else f"({text}) == {_literal(values[0])}"

    def _rules(self, heart):
        extras = [form for form in self.own if form.text.startswith("own")]
        if extras and self.random.random() < 0.8:
            self.lines.append(self._demand_on(extras[-1], Scope(), 1))
        elif self.random.random() < 0.25:
            self.lines += _indented('rule "a block":', self._block(Scope(), 2))
        known = heart.kind not in _WRITABLE and not self.expressions.takes_unknown(heart.kind)
        demand = self._demand_on(heart, Scope(known=known), self.random.choice([1, 1, 1, 2, 3]))
        self.lines += self._buried(demand) if self.random.random() < 0.04 else [demand]
        if self.random.random() < _OBJECTIVE_ODDS:
            terms = [f"({self.write('number', Scope(), depth)})" for depth in (0, 2)]
            aim = self.random.choice([" + ", " - 3 * "]).join(terms)
            self.lines.append(f"{self.random.choice(['minimize', 'maximize'])}: {aim}")

    def _demand_on(self, form, scope, depth):
        text = self.expressions.fill(form, scope, depth)
        return self._witnessed(*self.expressions.raised(form.kind, text, _WRITABLE))

    def _plan(self):
        random, between = self.random, Scope(ahead=True)
        start, goal = (self._witnessed("number", self.write("number", Scope(), 0)) for _ in "ab")
        for kind in _NAMEABLE:
            self._offer(Form(kind, f"next(`{kind}`)", True, True))
        if random.random() < 0.4:
            self._definition("moved", ahead=True)
        value, change = self.write("number", Scope(), 0), self.write("number", between, 1)
        step = f"next(x) {random.choice(['==', '<=', '!='])} x + ({change})"
        self.lines += random.choice(
            [
                _indented('rule "a step":', [f"let x = {value}", step]),
                [f"for x in [{value}]: {step}"],
                [f"def steps(x) = {step}", f"steps({value})"],
                _indented('rule "a step":', self._block(between, 2)),
            ]
        )
        if random.random() < 0.3:
            self.lines.append(self.write("truth", Scope(), 1))
        self.lines += [f"start: {start}", f"goal: {goal if goal != start else f'not ({goal})'}"]
