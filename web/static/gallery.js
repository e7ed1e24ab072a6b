// The gallery of genres. An example is drawn only when its card comes into sight.
import { Line } from "./api.js";
import { $, drawing, make } from "./page.js";

const plain = text => text.normalize("NFD").replace(/[\p{M}\s-]/gu, "").toLowerCase();

export function fillGallery(genres, onPick) {
  const line = new Line(), inSight = new Set(), sections = new Map();
  let isDrawing = false;

  async function drawAll() {
    if (isDrawing) return;
    isDrawing = true;
    for (const card of inSight) {
      watcher.unobserve(card);
      await line.ask("thumbnail", { genre: card.value }, ({ picture }) =>
        card.firstChild.replaceWith(drawing(picture)));
      inSight.delete(card);
    }
    isDrawing = false;
  }

  const watcher = new IntersectionObserver(entries => {
    for (const { target, isIntersecting } of entries) inSight[isIntersecting ? "add" : "delete"](target);
    drawAll();
  });
  const cards = genres.map(({ name, title, summary, family, aliases }) => {
    const card = make("button", { value: name, onclick: () => onPick(name) },
      drawing(), make("strong", {}, title), make("small", {}, summary));
    if (!sections.has(family)) sections.set(family, make("div"));
    sections.get(family).append(card);
    watcher.observe(card);
    return { card, names: [name, title, ...aliases].map(plain), about: plain(`${family} ${summary}`) };
  });
  $("genres").replaceChildren(...[...sections].map(([family, grid]) =>
    make("section", {}, make("h3", {}, family), grid)));

  $("search").oninput = () => {
    const wanted = plain($("search").value);
    for (const { card, names, about } of cards) card.hidden = ![...names, about].some(text => text.includes(wanted));
  };
  $("search").onkeydown = event => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    const named = cards.find(({ names }) => names.includes(plain($("search").value)));
    (named?.card ?? $("genres").querySelector("button:not([hidden])"))?.click();
  };
}
