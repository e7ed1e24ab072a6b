// A board to solve a puzzle on, with a mouse, a keyboard or a finger. It knows no genre: `puzzle`
// is the JSON of board.py, whose layers say what can be entered where.
//
//   const board = PzlcBoard.mount(element, puzzle, { state, onChange });
//   board.state(), board.restore(state)  all that was entered, as JSON
//   board.entries()                      [{ unknown, kind, place, value }], without pencil notes
//   board.check()                        { verdict, mistakes, missing }, also shown to the solver
//   board.highlight(points)              rings these [y, x], in half cells, until the next change
//   board.undo(), board.redo(), board.clear(), board.destroy()
"use strict";
const PzlcBoard = (() => {
  const PEN = "#1d5fc2", PENCIL = "#2f9a41", RED = "#e5322d";
  const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  const MOST_CYCLED = 4, MOST_BUTTONS = 26;
  const STYLE = `
    .pzlc-board { text-align: center; }
    .pzlc-board > svg { display: block; margin: auto; max-width: 100%; touch-action: none;
      background: #fff; user-select: none; -webkit-user-select: none; cursor: pointer;
      outline: none; -webkit-tap-highlight-color: transparent; }
    .pzlc-board > svg:not(:focus-visible, .typed) .cursor { display: none; }
    .pzlc-board > div { display: flex; flex-wrap: wrap; justify-content: center; gap: .35rem;
      margin: .5rem 0; }
    .pzlc-board > div:empty { display: none; }
    .pzlc-board button, .pzlc-board select { font: inherit; min-width: 2.75rem; height: 2.75rem;
      padding: 0 .6rem; color: #1c1c22; background: #fff; border: 1px solid #8d919b;
      border-radius: .4rem; touch-action: manipulation; }
    .pzlc-board button:disabled { opacity: .4; }
    .pzlc-board button[aria-pressed=true] { color: #fff; background: ${PEN}; }
    .pzlc-board button svg { width: 2.1rem; margin: 0 -.4rem; vertical-align: middle; }
    .pzlc-board [aria-invalid=true] { outline: 3px solid ${RED}; }
    .pzlc-board [role=status] { min-height: 1.4em; margin: .4rem 0; font-weight: bold; }
    .pzlc-board [data-verdict=solved] { color: #1d7a2e; }
    .pzlc-board small { display: block; color: #555; }
    .pzlc-board .spoken { position: absolute; clip-path: inset(50%); width: 1px; overflow: hidden; }
    @media print { .pzlc-board > :not(svg) { display: none; } }`;
  const SVG = `font-family="Helvetica,Arial,sans-serif" text-anchor="middle"
    stroke-linecap="round" stroke-linejoin="round"`;
  const HELP = {
    cycled: "Click, tap or drag to mark; again for the next mark. Keys: arrows and Space.",
    typed: "Pick a place, then type or press a button. Pencil or Shift makes small notes.",
    lines: "Drag to draw, or click a gap. Pencil or the right button marks a cross. " +
      "Keys: arrows, and Shift with an arrow to draw, or Space at both ends.",
    borders: "Drag along the grid lines to draw borders, or from cell to cell to join them. " +
      "Keys: arrows, and Shift with an arrow to draw.",
  };

  const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const between = (a, b, share = 0.5) => a.map((n, axis) => n + (b[axis] - n) * share);
  const pairName = (a, b) => [String(a), String(b)].sort().join(" ");
  const counted = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;
  const escaped = text => text.replace(/[&<>]/g, sign => `&#${sign.charCodeAt(0)};`);

  function nearest(items, measure, reach) {
    let best;
    for (const item of items) {
      const far = measure(item);
      if (far <= reach) [best, reach] = [item, far];
    }
    return best;
  }

  function distanceToLine(point, [a, b]) {
    const along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
    const share = Math.max(0.1, Math.min(0.9, along / distance(a, b) ** 2));
    return distance(point, between(a, b, share));
  }

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  // The ends of some slots, and the slot between each two.
  function network(slots, endsOf) {
    const nodes = new Map(slots.flatMap(endsOf).map(point => [String(point), point]));
    const edges = new Map(slots.map(slot => [pairName(...endsOf(slot)), slot]));
    return { nodes: [...nodes.values()], endsOf, slotOf: (a, b) => edges.get(pairName(a, b)) };
  }

  function prepared(source, number) {
    const layer = { ...source };
    layer.slots = source.slots.map((slot, index) => {
      const [a, b = a] = slot.points, at = a && between(a, b);
      const across = sign => [at[0] + sign * (b[1] - a[1]) / 2, at[1] + sign * (b[0] - a[0]) / 2];
      const ends = source.kind === "borders" ? [across(-1), across(1)] : [a, b];
      return { ...slot, layer, index, at, ends, id: `${number}:${index}` };
    });
    layer.inked = [...source.options.keys()].filter(option => option !== source.blank);
    const isText = layer.inked.every(option => source.options[option].text);
    // What has no text of its own is typed by its number.
    layer.keys = new Map(layer.inked.map((option, n) =>
      [option, isText ? source.options[option].text : String(n + 1)]));
    const isTyped = layer.inked.length > (isText ? 2 : MOST_CYCLED);
    layer.manner = source.kind !== "marks" ? source.kind : isTyped ? "typed" : "cycled";
    if (source.kind !== "fields") layer.net = network(layer.slots, slot => slot.ends);
    if (source.kind === "borders") layer.joins = network(layer.slots, slot => slot.points);
    return layer;
  }

  // What was entered, with its history. A slot holds an option's number; the blank option, once
  // entered, is the pencil mark for "nothing here". Notes are kept as lists under `note:y,x`.
  class Sheet {
    values = {};
    past = [];
    future = [];

    valueOf(slot) { return slot.given ?? this.values[slot.id]; }

    put(id, value) {
      if (value === undefined) delete this.values[id];
      else this.values[id] = value;
    }

    // Makes all that changed since `before` one step of the history.
    commit(before) {
      if (JSON.stringify(before) === JSON.stringify(this.values)) return false;
      this.past.push(before);
      this.future = [];
      return true;
    }

    travel(from, to) {
      if (!from.length) return;
      to.push(this.values);
      this.values = from.pop();
    }
  }

  // Whether the cells that were joined make just the regions of an answer.
  function joinsMatch(layer, answer, sheet) {
    const leaders = new Map();
    const leader = cell => {
      while (leaders.has(cell)) cell = leaders.get(cell);
      return cell;
    };
    const sides = slot => slot.points.map(point => leader(String(point)));
    for (const slot of layer.slots.filter(each => sheet.valueOf(each) === layer.blank)) {
      const [a, b] = sides(slot);
      if (a !== b) leaders.set(a, b);
    }
    return layer.slots.every(slot =>
      answer[slot.index] === null || new Set(sides(slot)).size - 1 === answer[slot.index]);
  }

  function compared(layers, solution, sheet) {
    const mistakes = [];
    let missing = 0;
    for (const layer of layers) {
      const answer = layer.answers[solution];
      const isJoined = layer.joins && joinsMatch(layer, answer, sheet);
      for (const slot of layer.slots) {
        const value = sheet.valueOf(slot), right = answer[slot.index];
        if (right === null || value === right) continue;
        if (value === undefined) missing += right !== layer.blank && !isJoined;
        else mistakes.push(slot);
      }
    }
    return { mistakes, missing };
  }

  function judged(puzzle, layers, sheet) {
    const cost = each => each.mistakes.length * 1e9 + each.missing;
    const all = Array.from({ length: puzzle.solutions }, (_, n) => compared(layers, n, sheet));
    const best = nearest(all, cost, Infinity);
    if (!best || (best.mistakes.length && !puzzle.areAll)) {
      const words = best ? "This differs from the solutions known here, but there may be others."
        : puzzle.areAll ? "This puzzle has no solution." : "No answer is known to check against.";
      return { verdict: "unknown", words, mistakes: [], missing: 0 };
    }
    const [verdict, words] = best.mistakes.length
      ? ["wrong", `${counted(best.mistakes.length, "mistake")}, ringed in red.`]
      : best.missing ? ["unfinished", "No mistake so far, but there is more to do."]
        : ["solved", "Solved. Well done!"];
    return { verdict, words, ...best };
  }

  // Markup for what the solver adds. Points are [y, x] in half cells. Pencil marks keep clear of
  // the clues.
  function painter({ cell, labelled }) {
    const half = cell / 2, taken = new Set(labelled.map(String));
    const moved = ([y, x], inner) => `<g transform="translate(${x * half} ${y * half})">${inner}</g>`;
    const stroke = ([a, b], colour, width) => `<path stroke="${colour}" stroke-width="${width}"
      d="M${a[1] * half} ${a[0] * half}L${b[1] * half} ${b[0] * half}"/>`;
    const writing = (text, y, size, colour) =>
      `<text y="${y + size * 0.36}" font-size="${size}" fill="${colour}">${escaped(text)}</text>`;

    function line(slot, count) {
      const [a, b] = slot.ends, length = distance(a, b);
      if (count < 2) return stroke(slot.ends, PEN, 3.5);
      const beside = gap => slot.ends.map(([y, x]) =>
        [y + gap * (b[1] - a[1]) / length, x - gap * (b[0] - a[0]) / length]);
      if (count === 2) return stroke(beside(-0.2), PEN, 2.5) + stroke(beside(0.2), PEN, 2.5);
      const label = `<circle r="8" fill="#fff"/>${writing(String(count), 0, 13, PEN)}`;
      return stroke(slot.ends, PEN, 3.5) + moved(slot.at, label);
    }

    return {
      // One string for each stratum: backgrounds, lines, and what stands on them.
      entry(slot, option) {
        const { kind, blank, options } = slot.layer;
        if (option === blank) {
          if (kind === "borders") return ["", stroke(slot.points, PENCIL, 1.5)];
          return ["", "", moved(slot.at, kind !== "marks"
            ? `<path d="M-3 -3L3 3M-3 3L3 -3" stroke="${PENCIL}" stroke-width="1.5"/>`
            : taken.has(String(slot.at)) ? `<circle r="${half - 3}" fill="none" stroke="${PENCIL}"/>`
              : `<circle r="3" fill="${PENCIL}"/>`)];
        }
        if (kind !== "marks") return ["", line(slot, Number(options[option].value))];
        return options[option].look.map(inner => inner && moved(slot.at, inner));
      },
      notes(at, texts) {
        if (taken.has(String(at))) return moved(at, writing(texts.join(" "), half - 5, 7, PENCIL));
        const across = Math.max(3, Math.ceil(Math.sqrt(texts.length))), rows = [];
        for (let n = 0; n < texts.length; n += across) rows.push(texts.slice(n, n + across).join(" "));
        const size = Math.min(10, 56 / Math.max(...rows.map(row => row.length)));
        return moved(at, rows.map((row, n) =>
          writing(row, (n - (rows.length - 1) / 2) * size + 2, size, PENCIL)).join(""));
      },
      ring: at => moved(at, `<circle class="ring" r="${half * 0.8}" fill="none" stroke="${RED}"
        stroke-width="2.5"/>`),
      cursor: (at, size) => moved(at, `<rect class="cursor" x="${-size}" y="${-size}" rx="3"
        width="${2 * size}" height="${2 * size}" fill="none" stroke="#ea7d12" stroke-width="2.5"/>`),
    };
  }

  class Board {
    sheet = new Sheet();
    rings = [];
    isPencil = false;
    typed = "";

    constructor(parent, puzzle, { state, onChange } = {}) {
      Object.assign(this, { puzzle, onChange, paint: painter(puzzle) });
      this.layers = puzzle.layers.map(prepared);
      // Lines come first, since their tool also marks a cell that is tapped.
      this.tools = this.layers.filter(layer => layer.net)
        .sort((a, b) => (b.kind === "lines") - (a.kind === "lines"));
      this.build(parent);
      if (this.tools.length) this.pick(this.tools[0]);
      this.load(state);
      this.render();
    }

    build(parent) {
      const { box, printed } = this.puzzle, root = add(parent, "div", { className: "pzlc-board" });
      this.root = root;
      add(root, "style", { textContent: STYLE });
      const width = `min(${box[2] * 1.6}px, max(${box[2] * 0.7}px, ${68 * box[2] / box[3]}vh))`;
      root.insertAdjacentHTML("beforeend", `<svg viewBox="${box.join(" ")}" ${SVG} tabindex="0"
        role="application" aria-label="The puzzle's board" style="width: ${width}">
        ${printed.map(stratum => `<g>${stratum}</g><g class="entered"></g>`).join("")}</svg>`);
      this.svg = root.lastChild;
      this.status = add(root, "p");
      this.status.setAttribute("role", "status");
      this.palette = add(root, "div");
      const fields = add(root, "div"), tools = add(root, "div"), actions = add(root, "div");
      for (const layer of this.layers) {
        if (!layer.net) layer.slots.forEach(slot => this.addField(fields, slot));
      }
      for (const layer of this.tools.length > 1 ? this.tools : []) {
        const name = layer.unknown.replaceAll("-", " ") + (layer.joins ? " borders" : "");
        layer.button = this.button(tools, name[0].toUpperCase() + name.slice(1), () => this.pick(layer));
      }
      this.pencil = this.button(actions, "Pencil", () => this.isPencil = !this.isPencil);
      this.undoButton = this.button(actions, "Undo", () => this.undo());
      this.redoButton = this.button(actions, "Redo", () => this.redo());
      this.button(actions, "Clear", () => this.clear());
      this.button(actions, "Check", () => this.check());
      this.help = add(root, "small");
      this.spoken = add(root, "span", { className: "spoken", ariaLive: "polite" });
      root.onkeydown = event => this.onKey(event);
      if (!this.tools.length) return;
      this.svg.oncontextmenu = event => event.preventDefault();
      this.svg.onpointerdown = event => this.onDown(event);
      this.svg.onpointermove = event => this.onMove(event);
      this.svg.onpointerup = this.svg.onpointercancel = event => this.onUp(event);
    }

    button(parent, textContent, act) {
      const onclick = event => {
        act();
        // After a click the keys still go to the board; one who tabbed here stays here.
        if (event.detail) this.svg.focus({ preventScroll: true });
        this.render();
      };
      return add(parent, "button", { type: "button", textContent, onclick });
    }

    addField(parent, slot) {
      const field = add(add(parent, "label", { textContent: `${slot.name} ` }), "select");
      const words = value => value === true ? "yes" : value === false ? "no" : value;
      field.append(new Option(""), ...slot.layer.options.map(each => new Option(words(each.value))));
      field.onchange = () => {
        const option = field.selectedIndex ? field.selectedIndex - 1 : undefined;
        this.change(() => this.set(slot, option));
      };
      slot.field = field;
    }

    pick(layer) {
      this.tool = layer;
      this.anchor = undefined;
      const { nodes } = layer.net, old = this.cursor;
      this.cursor = old ? nearest(nodes, node => distance(node, old), Infinity) : nodes[0];
      this.help.textContent = `${HELP[layer.manner]} Ctrl+Z undoes, and Enter checks.`;
      this.palette.replaceChildren();
      const hasPalette = layer.kind === "marks" && layer.inked.length > 1;
      this.svg.classList.toggle("typed", hasPalette);
      if (!hasPalette) return;
      if (layer.inked.length > MOST_BUTTONS) {
        for (const sign of [...new Set([...layer.keys.values()].join(""))].sort()) {
          this.button(this.palette, sign, () => this.change(() => this.type(sign, this.isPencil)));
        }
      } else {
        const { cell } = this.puzzle;
        for (const option of layer.inked) {
          const { look, text, value } = layer.options[option];
          const act = () => this.change(() => this.enter(option, this.isPencil));
          Object.assign(this.button(this.palette, "", act), {
            ariaLabel: text || String(value),
            title: `Key: ${layer.keys.get(option)}`,
            innerHTML: `<svg viewBox="${-cell / 2} ${-cell / 2} ${cell} ${cell}" ${SVG}>${look.join("")}</svg>`,
          });
        }
      }
      this.button(this.palette, "Erase", () => this.change(() => this.erase()));
    }

    render() {
      const strata = ["", "", ""], covered = new Set();
      for (const slot of this.layers.flatMap(layer => layer.slots)) {
        const option = this.sheet.valueOf(slot);
        if (slot.field) {
          slot.field.selectedIndex = (option ?? -1) + 1;
          slot.field.ariaInvalid = this.rings.includes(slot);
        } else if (option !== undefined && (slot.given === undefined || slot.layer.kind === "lines")) {
          this.paint.entry(slot, option).forEach((markup, n) => strata[n] += markup);
          if (slot.layer.kind === "marks") covered.add(String(slot.at));
        }
      }
      for (const [id, texts] of Object.entries(this.sheet.values)) {
        const [kind, at] = id.split(":");
        if (kind === "note" && !covered.has(at)) strata[2] += this.paint.notes(at.split(","), texts);
      }
      for (const { at } of this.rings) if (at) strata[2] += this.paint.ring(at);
      const size = this.tool?.kind === "marks" ? this.puzzle.cell / 2 - 2 : 7;
      for (const at of [this.cursor, this.anchor]) if (at) strata[2] += this.paint.cursor(at, size);
      this.svg.querySelectorAll(".entered").forEach((group, n) => group.innerHTML = strata[n]);
      for (const layer of this.tools) if (layer.button) layer.button.ariaPressed = layer === this.tool;
      this.pencil.ariaPressed = this.isPencil;
      this.undoButton.disabled = !this.sheet.past.length;
      this.redoButton.disabled = !this.sheet.future.length;
    }

    // Changes

    change(act, before = { ...this.sheet.values }) {
      act();
      if (this.sheet.commit(before)) this.changed();
      else this.render();
    }

    changed() {
      this.rings = [];
      const found = judged(this.puzzle, this.layers, this.sheet);
      this.announce(found.verdict === "solved" ? found : { verdict: "", words: "" });
      this.onChange?.(this.state());
    }

    announce({ verdict, words }) {
      this.status.textContent = words;
      this.status.dataset.verdict = verdict;
      this.render();
    }

    set(slot, option) {
      if (slot && slot.given === undefined) this.sheet.put(slot.id, option);
    }

    // The option that a click brings: each in turn, then the pencil's mark, then none.
    following(slot, isPencil, withBlank = true) {
      const { inked, blank } = slot.layer, now = this.sheet.valueOf(slot);
      const blanks = blank === null ? [] : [blank];
      const round = isPencil && blanks.length ? blanks : [...inked, ...withBlank ? blanks : []];
      return round[round.indexOf(now) + 1];
    }

    slotAtCursor() {
      return this.tool.slots.find(slot => !distance(slot.at, this.cursor));
    }

    note(text) {
      const id = `note:${this.cursor.map(n => this.tool.kind === "marks" ? n : n | 1)}`;
      const texts = new Set(this.sheet.values[id]);
      if (!texts.delete(text)) texts.add(text);
      const sorted = [...texts].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
      this.sheet.put(id, sorted.length ? sorted : undefined);
    }

    enter(option, isPencil) {
      const slot = this.slotAtCursor();
      if (!slot || slot.given !== undefined) return;
      if (isPencil) this.note(this.tool.keys.get(option));
      else this.set(slot, option);
    }

    // Signs typed at one place add up for as long as they begin some option, as 1 and 2 make 12.
    type(sign, isPencil) {
      if (this.tool.kind !== "marks" || this.tool.inked.length < 2) return this.note(sign);
      const keys = [...this.tool.keys], lower = text => text.toLowerCase();
      const spelled = text => keys.find(([, key]) => key === text)
        ?? keys.find(([, key]) => lower(key) === lower(text));
      const begins = text => keys.some(([, key]) => lower(key).startsWith(lower(text)));
      const earlier = this.typed && begins(this.typed + sign) ? this.typed : "";
      if (isPencil && spelled(earlier)) this.enter(spelled(earlier)[0], true);
      this.typed = earlier + sign;
      if (spelled(this.typed)) this.enter(spelled(this.typed)[0], isPencil);
    }

    erase() {
      const slot = this.tool.kind === "marks" && this.slotAtCursor();
      this.typed = "";
      if (slot && slot.id in this.sheet.values) this.set(slot, undefined);
      else this.sheet.put(`note:${this.cursor.map(n => slot ? n : n | 1)}`, undefined);
    }

    // The mouse and the finger

    pointOf(event) {
      const { x, y } = new DOMPoint(event.clientX, event.clientY)
        .matrixTransform(this.svg.getScreenCTM().inverse());
      return [y, x].map(n => 2 * n / this.puzzle.cell);
    }

    onDown(event) {
      if (this.drag || event.button === 1) return;
      this.svg.setPointerCapture(event.pointerId);
      const at = this.pointOf(event), { net, joins } = this.tool;
      const isJoining = joins?.nodes.some(node => distance(node, at) < 0.6);
      this.typed = "";
      this.drag = {
        pointer: event.pointerId, start: at, at, before: { ...this.sheet.values },
        net: isJoining ? joins : net,
        isPencil: isJoining || (!joins && this.isPencil) || event.button === 2,
      };
      this.drag.node = nearest(this.drag.net.nodes, node => distance(node, at), 1.42);
      if (this.tool.kind === "marks") this.touch(at);
      this.render();
    }

    onMove(event) {
      const { drag } = this;
      if (drag?.pointer !== event.pointerId) return;
      // A quick stroke reports few points, so the way between them is filled in.
      const to = this.pointOf(event), steps = Math.ceil(distance(drag.at, to) * 4);
      for (let n = 1; n <= steps; n++) {
        const at = between(drag.at, to, n / steps);
        if (this.tool.kind === "marks") this.touch(at);
        else this.trace(at);
      }
      drag.at = to;
      this.render();
    }

    markAt(layer, at, reach) {
      const far = slot => Math.max(...slot.at.map((n, axis) => Math.abs(n - at[axis])));
      return nearest(layer.slots, far, reach);
    }

    // The first slot of a stroke decides what all of them get.
    stroke(slot, withBlank) {
      const { drag } = this;
      if (slot.given !== undefined) return;
      drag.ink ??= { option: this.following(slot, drag.isPencil, withBlank) };
      this.set(slot, drag.ink.option);
    }

    touch(at) {
      const slot = this.markAt(this.tool, at, 1);
      if (!slot) return;
      this.cursor = slot.at;
      const onlySelects = this.drag.isPencil ? this.tool.blank === null : this.tool.manner === "typed";
      if (!onlySelects) this.stroke(slot, true);
    }

    trace(at) {
      const { drag } = this, node = nearest(drag.net.nodes, each => distance(each, at), 0.9);
      if (!node || node === drag.node) return;
      const slot = drag.node && drag.net.slotOf(drag.node, node);
      if (slot) this.stroke(slot, false);
      drag.node = node;
      drag.hasTravelled = true;
    }

    onUp(event) {
      const { drag } = this;
      if (drag?.pointer !== event.pointerId) return;
      this.drag = undefined;
      const isTap = event.type === "pointerup" && !drag.hasTravelled && this.tool.kind !== "marks";
      this.change(() => isTap && this.tap(drag.start, this.isPencil || event.button === 2), drag.before);
    }

    tap(at, isPencil) {
      const cycled = this.tools.find(layer => layer.manner === "cycled");
      const { slots, net, joins } = this.tool;
      const isOnNode = net.nodes.some(node => distance(node, at) < 0.4);
      const slot = (cycled && this.markAt(cycled, at, 0.55))
        ?? (!isOnNode && nearest(slots, each => distanceToLine(at, each.ends), joins ? 0.6 : 0.75));
      if (slot) this.set(slot, this.following(slot, isPencil));
      // The cursor goes where a typed note would be meant for this cell.
      const corner = at.map(n => 2 * Math.floor(n / 2) + 0.5);
      this.cursor = nearest(net.nodes, node => distance(node, corner), Infinity);
    }

    // The keyboard

    onKey(event) {
      const { key, shiftKey } = event;
      if (event.ctrlKey || event.metaKey) {
        const letter = key.toLowerCase();
        if (letter === "y" || (letter === "z" && shiftKey)) this.redo();
        else if (letter === "z") this.undo();
        else return;
      } else if (event.target !== this.svg || event.altKey || !this.tool || this.drag) return;
      else if (key in ARROWS) this.change(() => this.move(ARROWS[key], shiftKey));
      else if (key === "Enter") this.check();
      else if (key === " ") this.change(() => this.press(this.isPencil || shiftKey));
      else if (key === "Backspace" || key === "Delete") this.change(() => this.erase());
      else if ([...key].length === 1) {
        // Some keyboards need Shift for a digit, and there it does not mean the pencil.
        const digit = shiftKey && !/\d/.test(key) && /^Digit(\d)$/.exec(event.code)?.[1];
        this.change(() => this.type(digit || key, this.isPencil || Boolean(digit)));
      } else return;
      event.preventDefault();
    }

    move(way, isDrawing) {
      const { slots, net, kind } = this.tool, from = this.cursor;
      this.typed = "";
      if (isDrawing && kind !== "marks") {
        const isAhead = node => node.every((n, axis) => Math.sign(n - from[axis]) === way[axis]);
        const to = net.nodes.find(node => isAhead(node) && net.slotOf(from, node));
        if (to) this.connect(from, to, this.isPencil);
        if (to) return this.cursor = to;
      }
      const isEven = net.nodes.every(node => node.every((n, axis) => (n - from[axis]) % 2 === 0));
      const to = from.map((n, axis) => n + way[axis] * (isEven ? 2 : 1));
      const axis = way[0] ? 0 : 1;
      if (net.nodes.some(node => (node[axis] - to[axis]) * way[axis] >= 0)) this.cursor = to;
      const slot = kind === "marks" && slots.find(each => !distance(each.at, this.cursor));
      const option = slot && this.tool.options[this.sheet.valueOf(slot)];
      const [row, column] = this.cursor.map(n => Math.floor(n / 2) + 1);
      this.spoken.textContent = `row ${row}, column ${column} ${option ? option.text || option.value : ""}`;
    }

    connect(from, to, isPencil) {
      const slot = this.tool.net.slotOf(from, to);
      if (slot) this.set(slot, this.following(slot, isPencil, false));
    }

    press(isPencil) {
      if (this.tool.kind === "marks") {
        const slot = this.slotAtCursor();
        return slot && this.set(slot, this.following(slot, isPencil));
      }
      if (this.anchor) this.connect(this.anchor, this.cursor, isPencil);
      this.anchor = this.anchor ? undefined : this.cursor;
    }

    // The interface

    state() { return structuredClone(this.sheet.values); }

    // A stored state may be stale or damaged, so only what fits this puzzle is taken.
    load(state) {
      this.sheet.values = {};
      for (const slot of this.layers.flatMap(layer => layer.slots)) {
        const option = state?.[slot.id];
        if (Number.isInteger(option) && slot.layer.options[option]) this.set(slot, option);
      }
      for (const [id, texts] of Object.entries(state ?? {})) {
        if (/^note:-?\d+,-?\d+$/.test(id) && Array.isArray(texts)) this.sheet.put(id, texts.map(String));
      }
    }

    restore(state) { this.change(() => this.load(state)); }

    clear() { this.restore({}); }

    undo() {
      this.typed = "";
      this.sheet.travel(this.sheet.past, this.sheet.future);
      this.changed();
    }

    redo() {
      this.sheet.travel(this.sheet.future, this.sheet.past);
      this.changed();
    }

    entries() {
      return this.layers.flatMap(({ unknown, kind, slots, options }) => slots
        .filter(slot => slot.id in this.sheet.values)
        .map(slot => ({ unknown, kind, place: slot.name, value: options[this.sheet.valueOf(slot)].value })));
    }

    check() {
      const found = judged(this.puzzle, this.layers, this.sheet);
      this.rings = found.mistakes;
      this.announce(found);
      return { verdict: found.verdict, mistakes: found.mistakes.map(slot => slot.name), missing: found.missing };
    }

    highlight(points) {
      this.rings = points.map(at => ({ at }));
      this.render();
    }

    destroy() { this.root.remove(); }
  }

  return { mount: (parent, puzzle, settings) => new Board(parent, puzzle, settings) };
})();
