// Shows one child of a page's `main` at a time. The page may lack the `play` button.
const slides = [...document.querySelectorAll("main > *")];
const [back, play, next, step] = ["back", "play", "next", "step"].map(
  id => document.getElementById(id));
const last = slides.length - 1;
let shown = 0, timer = null;

function show(wanted) {
  shown = Math.max(0, Math.min(last, wanted));
  slides.forEach((slide, number) => slide.hidden = number !== shown);
  step.value = shown;
  back.disabled = shown === 0;
  next.disabled = shown === last;
}
function pause() {
  clearInterval(timer);
  timer = null;
  if (play) play.textContent = "Play";
}
function go(wanted) {
  pause();
  show(wanted);
}
back.onclick = () => go(shown - 1);
next.onclick = () => go(shown + 1);
step.oninput = () => go(Number(step.value));
if (play) play.onclick = () => {
  if (timer) return pause();
  if (shown === last) show(0);
  play.textContent = "Pause";
  timer = setInterval(() => shown + 1 < last ? show(shown + 1) : go(last), 500);
};
document.onkeydown = event => {
  const wanted = { ArrowLeft: shown - 1, ArrowRight: shown + 1, Home: 0, End: last }[event.key];
  if (wanted === undefined || event.altKey || !last) return;
  event.preventDefault();
  go(wanted);
};
step.max = last;
document.querySelector("nav").hidden = !last;
show(0);
