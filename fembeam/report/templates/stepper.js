// Shows one stage at a time. Without scripts, and in print, every stage shows.
const stages = [...document.querySelectorAll(".stage")];
const [stepper, previous, choice, next, all] = ["stepper", "previous", "choice", "next", "all"].map((id) =>
  document.getElementById(id),
);

function show(index) {
  const current = Math.min(Math.max(index, 0), stages.length - 1);
  choice.selectedIndex = current;
  previous.disabled = current === 0;
  next.disabled = current === stages.length - 1;
  stages.forEach((stage, i) => stage.classList.toggle("away", !all.checked && i !== current));
  if (all.checked) stages[current].scrollIntoView();
}

previous.onclick = () => show(choice.selectedIndex - 1);
next.onclick = () => show(choice.selectedIndex + 1);
choice.onchange = all.onchange = () => show(choice.selectedIndex);
document.onkeydown = (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && event.target !== choice && !event.altKey) show(choice.selectedIndex + step);
};
stepper.hidden = false;
show(0);
