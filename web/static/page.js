// Making the page's elements. Text only ever becomes text; the one markup is the server's pictures.
export const $ = id => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const sentence = text => text.replace(/^./, sign => sign.toUpperCase()).replace(/[^.?!…]$/, "$&.");
export const paragraph = text => make("p", {}, text);
export const list = items => items?.length ? make("ul", {}, ...items.map(item => make("li", {}, item))) : "";

export function errorLine({ message, hint }, ...before) {
  return make("p", {}, ...before, make("span", { className: "error" }, sentence(message)),
    hint ? ` ${sentence(hint)}` : "");
}

export function drawing(picture) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.ariaHidden = true;
  if (picture) svg.setAttribute("viewBox", picture.box.join(" "));
  svg.innerHTML = picture?.markup ?? "";
  return svg;
}

let toastTimer;
export function toast(lines) {
  if (!lines?.length) return;
  Object.assign($("toast"), { textContent: lines.map(sentence).join(" "), hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => $("toast").hidden = true, 8000);
}
