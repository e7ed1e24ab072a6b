// The student's panel: a choice of encoding for each family, and what each rule then costs.
import { $, make } from "./page.js";

export function offerEncodings(families, onChange) {
  $("methods").replaceChildren(...Object.entries(families).map(([name, methods]) => {
    const select = make("select", { name, onchange: () => onChange(name, select.value) },
      new Option("default", ""), ...methods.map(method => new Option(method)));
    return make("label", {}, name, select);
  }));
}

export function showMethods(methods = {}) {
  for (const select of $("methods").querySelectorAll("select")) select.value = methods[select.name] ?? "";
}

export function showSizes(stats) {
  const { variables, clauses, seconds, rules = [], stages = {}, ...counters } = stats ?? {};
  const ms = time => (time * 1000).toFixed(1), count = number => number.toLocaleString("en");
  const total = { rule: "in all, with solving", variables, clauses, seconds };
  $("sizes").tBodies[0].replaceChildren(...(stats ? [...rules, total] : []).map(row => make("tr", {},
    ...[row.rule, count(row.variables), count(row.clauses), ms(row.seconds)].map(text => make("td", {}, text)))));
  $("stages").textContent = [
    ...Object.entries(stages).filter(([, time]) => time).map(([name, time]) => `${name} ${ms(time)} ms`),
    ...Object.entries(counters).map(([name, number]) => `${name} ${count(number)}`),
  ].join(" · ");
}
