// A phone shows no scroll bar, so a table or an equation that is cut off must say so.

function markIfCutOff(box) {
  const inner = box.matches("div.math") ? box.querySelector("mjx-container") : box;
  const scrolls = inner !== null && getComputedStyle(inner).overflowX !== "visible";
  box.classList.toggle("cut-off", scrolls && inner.scrollWidth > inner.clientWidth + 4);
}

document.addEventListener("DOMContentLoaded", () => {
  const boxes = "table, .pst-scrollable-table-container, .output.text_html, div.math";
  const observer = new ResizeObserver((changes) => {
    // The hint changes the box's size, which is not allowed while sizes are being reported.
    requestAnimationFrame(() => changes.forEach((change) => markIfCutOff(change.target)));
  });
  for (const box of document.querySelectorAll(`.bd-article :is(${boxes})`)) {
    observer.observe(box);
  }
});
