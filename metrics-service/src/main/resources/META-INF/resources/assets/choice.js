// The runs that are chosen for a comparison. The choice outlasts searches and pages, as long as the tab.
const MOST = 8;

const chosen = () => JSON.parse(sessionStorage.getItem("chosen") ?? "[]");
const save = (ids) => sessionStorage.setItem("chosen", JSON.stringify(ids));

export const unchoose = (id) => save(chosen().filter((each) => each !== id));

/** Works the list's bar of buttons. Returns a function that makes a run's checkbox. */
export function choiceIn(parts) {
  const canCompare = () => chosen().length >= 2 && chosen().length <= MOST;

  function show() {
    const count = chosen().length;
    parts.compare.ariaDisabled = `${!canCompare()}`;
    parts.compare.className = canCompare() ? "primary" : "";
    parts.chosen.textContent = canCompare() ? `${count} chosen` : `${count > 0 ? `${count} chosen. ` : ""}Tick 2 to ${MOST} runs.`;
    parts.forget.hidden = count === 0;
  }

  parts.compare.onclick = () => {
    if (canCompare()) location.hash = `#/compare?${new URLSearchParams(chosen().map((id) => ["run", id]))}`;
  };
  parts.forget.onclick = () => {
    save([]);
    parts.rows.querySelectorAll("input").forEach((box) => (box.checked = false));
    parts.compare.focus();
    show();
  };
  show();

  return (id, ariaLabel) => {
    const box = window.epiloopCharts.element("input", { type: "checkbox", checked: chosen().includes(id), ariaLabel });
    box.onchange = () => {
      unchoose(id);
      if (box.checked) save([...chosen(), id]);
      show();
    };
    return box;
  };
}
