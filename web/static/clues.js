// The board on which clues are set. It knows no genre: the sheet of sheet.py says, for each
// `given`, where its tokens go and what they are made of. Points are [y, x] in half cells.
import { $, make } from "./page.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const MOST_CYCLED = 4;
const far = (a, b) => Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]));
const isOutside = given => given.block === "rows" || given.block === "columns";

export class ClueEditor {
  #givens = [];
  #misfits = [];
  // What has been typed since the cursor came here.
  #typed = "";
  #drag;

  // `tokens(name)` gives a given's tokens by place; `onChange(name, changes)` hears of new ones.
  constructor(tokens, onChange) {
    Object.assign(this, { tokens, onChange, svg: $("board") });
    this.svg.onpointerdown = event => this.#onDown(event);
    this.svg.onpointermove = event => this.#onMove(event);
    this.svg.onpointerup = this.svg.onpointercancel = event => this.#onUp(event);
    this.svg.onkeydown = event => this.#onKey(event);
    $("token").oninput = () => this.onChange(this.given.name, { [this.place]: $("token").value });
    $("token").onkeydown = event => event.key === "Enter" && this.svg.focus();
  }

  setSheet(sheet) {
    const key = JSON.stringify(sheet.givens);
    this.#misfits = [];
    if (key === this.key) return this.#showParameters();
    this.key = key;
    this.#givens = sheet.givens.filter(given => Object.keys(given.places).length);
    $("clue-tools").hidden = !this.#givens.length;
    $("givens").replaceChildren(...this.#givens.map(given =>
      this.#button(given.name, () => this.#pick(given))));
    this.#setParameters(sheet.givens.filter(given => !given.block));
    this.#pick(this.#givens.find(given => given.name === this.given?.name) ?? this.#givens[0]);
  }

  #setParameters(givens) {
    const names = JSON.stringify(givens.map(given => [given.name, given.flag]));
    if (names !== this.parameterNames) {
      this.parameterNames = names;
      $("parameters").replaceChildren(...givens.map(({ name, expected, flag }) => {
        const oninput = ({ target }) => this.onChange(name, { "": !flag || target.checked ? target.value : "" });
        const kind = flag ? { type: "checkbox", value: flag } : { type: "text", title: expected };
        const label = name.replaceAll("-", " ") + (flag && !name.includes(flag) ? `: ${flag}` : "");
        return make("label", {}, `${label} `, make("input", { name, oninput, ...kind }));
      }));
    }
    this.#showParameters();
  }

  #showParameters() {
    for (const input of $("parameters").querySelectorAll("input")) {
      const token = this.tokens(input.name)[""] ?? "";
      if (input.type === "checkbox") input.checked = Boolean(token);
      else if (input !== document.activeElement) input.value = token;
    }
  }

  show(picture) {
    const half = (this.half = picture.cell / 2), [left, top, width, height] = picture.box;
    // Clues beside the board need their room even while there are none.
    const outside = this.#givens.filter(isOutside).flatMap(given => Object.values(given.places));
    const [[y, bottom], [x, right]] = [[top, top + height], [left, left + width]].map((ends, axis) => {
      const all = [...ends, ...outside.flatMap(at => [(at[axis] - 1) * half - 12, (at[axis] + 1) * half + 12])];
      return [Math.min(...all), Math.max(...all)];
    });
    const across = right - x, down = bottom - y;
    this.svg.setAttribute("viewBox", `${x} ${y} ${across} ${down}`);
    this.svg.style.width = `min(${across * 1.7}px, max(${across * 0.6}px, (100vh - 22rem) * ${across / down}))`;
    this.svg.firstChild.innerHTML = picture.markup;
    this.render();
  }

  markMisfits(errors) {
    this.#misfits = errors.map(({ given, place }) =>
      this.#givens.find(each => each.name === given)?.places[place]).filter(Boolean);
    this.render();
  }

  render() {
    const { given, half } = this;
    if (!half) return;
    const square = (name, [y, x], size = y % 2 && x % 2 ? half - 2 : half / 2) => `<rect class="${name}"
      x="${x * half - size}" y="${y * half - size}" width="${2 * size}" height="${2 * size}" rx="3"/>`;
    const spots = this.#givens.filter(each => isOutside(each) || (each === given && each.block !== "cells"));
    this.svg.lastChild.innerHTML = !given ? "" : [
      ...spots.flatMap(each => Object.values(each.places)).map(at => square("spot", at)),
      ...[...this.#drag?.places ?? []].map(place => square("painted", given.places[place], half)),
      ...this.#misfits.map(at => square("misfit", at)),
      square("cursor", this.#at),
    ].join("");
    if (!given) return;
    $("place").textContent = (isOutside(given) ? `${given.block.slice(0, -1)} ` : "") + this.place;
    if ($("token") !== document.activeElement) $("token").value = this.#token;
  }

  get #at() { return this.given.places[this.place]; }
  get #token() { return this.tokens(this.given.name)[this.place] ?? ""; }
  get #isCycled() { return this.given.isChoice && this.given.pieces.length <= MOST_CYCLED; }

  #button(text, act) {
    const onclick = event => {
      act();
      // After a click the keys still go to the board; one who tabbed here stays here.
      if (event.detail) this.svg.focus({ preventScroll: true });
    };
    return make("button", { onclick }, text);
  }

  #pick(given) {
    const old = this.given ? this.#at : [0, 0];
    this.given = given;
    if (!given) return this.render();
    [...$("givens").children].forEach((button, n) => button.ariaPressed = this.#givens[n] === given);
    this.svg.classList.toggle("rooms", given.isRooms);
    const pieces = given.pieces.map(piece => this.#button(piece, () => this.#add(piece)));
    $("palette").replaceChildren(...pieces,
      ...given.isList ? [this.#button("Space", () => this.#add(" "))] : [],
      ...given.isRooms ? [this.#button("New room", () => this.#paint([this.place], ""))] : [],
      this.#button("Erase", () => this.#put("")));
    $("clue-help").textContent = given.isRooms
      ? "Drag from a room to grow it, or use Shift with an arrow. A second click, or Space, starts a new room."
      : `${this.#isCycled ? "Click or type" : "Pick a place and type"} ${given.expected.replaceAll("`", "")}` +
        `${given.isList ? ", with spaces between" : ""}. Arrows move, and Delete erases.`;
    this.#moveTo(this.#nearest(given, old, Infinity));
  }

  #nearest(given, point, reach) {
    let best;
    for (const [place, at] of Object.entries(given.places)) {
      if (far(at, point) < reach) [best, reach] = [place, far(at, point)];
    }
    return best;
  }

  #moveTo(place) {
    this.place = place;
    this.#typed = "";
    this.render();
  }

  // Changes

  #put(token) {
    this.#typed = token;
    this.onChange(this.given.name, { [this.place]: token });
    this.render();
  }

  #add(piece) {
    if (this.given.isChoice) this.#put(piece);
    else this.#put(this.#typed + piece);
  }

  // Of a few choices, signs add up for as long as they begin one, as 1 and 2 make 12.
  #type(sign) {
    const { isChoice, pieces } = this.given;
    if (!isChoice) return this.#add(sign);
    const begun = text => pieces.find(piece => piece.toLowerCase().startsWith(text.toLowerCase()));
    const text = begun(this.#typed + sign) ? this.#typed + sign : sign;
    if (!begun(text)) return "-. ".includes(sign) && this.#put("");
    this.#put(pieces.includes(text) ? text : begun(text));
    this.#typed = text;
  }

  #cycle() {
    const { pieces, isRooms } = this.given;
    if (isRooms) this.#paint([this.place], "");
    else this.#put(pieces[pieces.indexOf(this.#token) + 1] ?? "");
    this.#typed = "";
  }

  // Puts cells into a room, or with no label into a new one. What is cut off a room becomes another.
  #paint(places, label) {
    const { name, places: points } = this.given, before = this.tokens(name), rooms = { ...before };
    const fresh = () => {
      const taken = new Set(Object.values(rooms));
      for (let n = 1; ; n++) if (!taken.has(String(n))) return String(n);
    };
    const byPoint = new Map(Object.entries(points).map(([place, at]) => [String(at), place]));
    const partsOf = (labels, room) => {
      const left = new Set(Object.keys(points).filter(place => labels[place] === room)), parts = [];
      for (const first of left) {
        const part = [first];
        left.delete(first);
        for (const place of part) {
          const [y, x] = points[place];
          const beside = Object.values(ARROWS).map(([dy, dx]) => byPoint.get(`${y + 2 * dy},${x + 2 * dx}`));
          part.push(...beside.filter(each => left.delete(each)));
        }
        parts.push(part);
      }
      return parts;
    };
    label ||= fresh();
    for (const place of places) rooms[place] = label;
    for (const room of new Set(places.map(place => before[place]))) {
      if (!room || partsOf(before, room).length > 1) continue;
      for (const part of partsOf(rooms, room).slice(1)) {
        const other = fresh();
        for (const place of part) rooms[place] = other;
      }
    }
    this.onChange(name, rooms);
    this.render();
  }

  // The mouse and the finger

  #pointOf(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY)
      .matrixTransform(this.svg.getScreenCTM().inverse());
    return [y / this.half, x / this.half];
  }

  #onDown(event) {
    if (!this.given || event.button) return;
    const point = this.#pointOf(event), near = given => this.#nearest(given, point, 1.01);
    // A list of clues reaches further out than its first place.
    const inLine = given => isOutside(given) && Object.keys(given.places).find(place => {
      const at = given.places[place], axis = Number(given.block === "rows");
      return Math.abs(at[1 - axis] - point[1 - axis]) <= 1 && (point[axis] - at[axis]) * at[axis] > 0;
    });
    const given = [this.given, ...this.#givens].find(each => near(each) || inLine(each));
    if (!given) return;
    const place = near(given) || inLine(given);
    const isAgain = given === this.given && place === this.place && this.svg === document.activeElement;
    if (given !== this.given) this.#pick(given);
    this.#drag = { point, isAgain, places: new Set(given.isRooms ? [place] : []) };
    this.svg.setPointerCapture(event.pointerId);
    this.#moveTo(place);
  }

  #onMove(event) {
    const drag = this.#drag;
    if (!drag || !this.given.isRooms) return;
    // A quick stroke reports few points, so the way between them is filled in.
    const to = this.#pointOf(event), steps = Math.ceil(far(drag.point, to) * 2);
    for (let n = 1; n <= steps; n++) {
      const place = this.#nearest(this.given, drag.point.map((at, axis) => at + (to[axis] - at) * n / steps), 0.9);
      if (place) drag.places.add(place);
    }
    drag.point = to;
    this.render();
  }

  #onUp(event) {
    const drag = this.#drag;
    this.#drag = undefined;
    if (drag && event.type === "pointerup") {
      if (drag.places.size > 1) this.#paint([...drag.places], this.#token);
      else if (this.#isCycled || (drag.isAgain && (this.given.isChoice || this.given.isRooms))) this.#cycle();
    }
    this.render();
  }

  // The keyboard

  #onKey(event) {
    const { key } = event, { given } = this;
    if (!given || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in ARROWS) this.#step(ARROWS[key], event.shiftKey);
    else if (key === "Enter") $("token").select();
    else if (key === "Delete") this.#put("");
    else if (key === "Backspace") this.#put(given.isChoice || given.isRooms ? "" : this.#token.slice(0, -1));
    else if (key === " " && !given.isList) (given.isChoice || given.isRooms) && this.#cycle();
    else if ([...key].length === 1) this.#type(key);
    else return;
    event.preventDefault();
  }

  #step(way, isPainting) {
    const from = this.#at, label = this.#token, start = this.place;
    // Links and sides lie in a diamond pattern, where a step must also go half a cell aside.
    const isDiamond = this.given.block === "links" || this.given.block === "sides";
    const aside = (from[0] % 2 ? 0.1 : -0.1);
    const target = from.map((n, axis) => n + (isDiamond ? way[axis] || (axis ? -aside : aside) : 2 * way[axis]));
    const place = this.#nearest({ places: Object.fromEntries(Object.entries(this.given.places)
      .filter(([, at]) => (at[0] - from[0]) * way[0] + (at[1] - from[1]) * way[1] > 0)) }, target, 1.5);
    if (!place) return;
    this.#moveTo(place);
    if (isPainting && this.given.isRooms) this.#paint([start, place], label);
  }
}
