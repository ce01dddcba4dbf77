// Makes tables and equations readable on a narrow screen. The styles are in book.css.

const LONG_CELL = 60; // characters

// Sentences do not fit side by side, so each cell will stand under its column's heading.
function markIfWordy(table) {
  const headings = [...table.querySelectorAll("thead th")];
  const cells = [...table.querySelectorAll("tbody td")];
  const isWordy = cells.some((cell) => cell.textContent.length > LONG_CELL);
  // A heading is repeated as plain text, which cannot hold an equation.
  if (!isWordy || headings.length < 3 || table.querySelector("thead .math")) return;
  cells.forEach((cell) => (cell.dataset.heading = headings[cell.cellIndex].textContent));
  table.classList.add("wordy");
}

// A phone shows no scroll bar, so whatever is cut off must say so.
function markIfCutOff(box) {
  const inner = box.matches("div.math") ? box.querySelector("mjx-container") : box;
  const scrolls = inner !== null && getComputedStyle(inner).overflowX !== "visible";
  box.classList.toggle("cut-off", scrolls && inner.scrollWidth > inner.clientWidth + 4);
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".bd-article table.table").forEach(markIfWordy);
  const boxes = "table, .pst-scrollable-table-container, .output.text_html, div.math";
  const observer = new ResizeObserver((changes) => {
    // The hint changes the box's size, which is not allowed while sizes are being reported.
    requestAnimationFrame(() => changes.forEach((change) => markIfCutOff(change.target)));
  });
  for (const box of document.querySelectorAll(`.bd-article :is(${boxes})`)) {
    observer.observe(box);
  }
});
