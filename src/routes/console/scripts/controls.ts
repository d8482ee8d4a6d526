/** Copy buttons, confirmations, the rows of a list field, and focus on a form's first mistake. */
export const CONTROLS_SCRIPT = `(() => {
  async function copy(button) {
    try {
      await navigator.clipboard.writeText(button.dataset.copy);
    } catch {
      // The clipboard API is missing on plain HTTP, other than on localhost.
      const area = document.createElement("textarea");
      area.value = button.dataset.copy;
      button.after(area);
      area.select();
      const isCopied = document.execCommand("copy");
      area.remove();
      button.focus();
      if (!isCopied) return void prompt("Copy this:", button.dataset.copy);
    }
    const announcer = document.getElementById("announcer");
    button.textContent = announcer.textContent = "Copied";
    setTimeout(() => { button.textContent = "Copy"; announcer.textContent = ""; }, 1500);
  }

  function addRow(button) {
    const template = button.previousElementSibling;
    const { list } = template.dataset;
    const row = list + "[" + template.dataset.next++ + "]";
    template.insertAdjacentHTML("beforebegin", template.innerHTML.replaceAll(list + "[new]", row));
    template.previousElementSibling.querySelector("input").focus();
  }

  function removeRow(button) {
    button.closest(".row-list").lastElementChild.focus();
    button.closest(".list-row").remove();
  }

  addEventListener("click", ({ target }) => {
    if (target.matches("[data-copy]")) copy(target);
    else if (target.matches("[data-add-row]")) addRow(target);
    else if (target.matches("[data-remove-row]")) removeRow(target);
  });
  addEventListener("submit", (event) => {
    const question = event.target.getAttribute("data-confirm");
    if (question && !confirm(question)) event.preventDefault();
  });
  document.querySelector("[aria-invalid]")?.focus();
})();`;
