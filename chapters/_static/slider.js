// Replaces the still picture of each movable figure by its plot and a slider.
// The slider is the browser's own, since plotly's takes no keys and has no name.

const AT_ONCE = {
  mode: "immediate",
  frame: { duration: 0, redraw: true },
  transition: { duration: 0 },
};

function makeSlider(plot, { steps, currentvalue }) {
  const input = document.createElement("input");
  Object.assign(input, { type: "range", min: 0, max: steps.length - 1, value: 0 });
  const reading = document.createElement("span");
  const label = document.createElement("label");
  label.append(reading, input);

  function describe() {
    // The labels are escaped for plotly, which reads them as HTML.
    const escaped = currentvalue.prefix + steps[input.value].label;
    const text = new DOMParser().parseFromString(escaped, "text/html").body.textContent;
    reading.textContent = text;
    input.setAttribute("aria-valuetext", text);
  }

  input.addEventListener("input", () => {
    describe();
    // A frame that the next one overtakes is rejected, which is no fault.
    Plotly.animate(plot, steps[input.value].args[0], AT_ONCE).catch((error) => {
      if (error) throw error;
    });
  });
  // The theme turns the page on the left and right arrows.
  input.addEventListener("keydown", (event) => {
    if (event.key.startsWith("Arrow")) event.stopPropagation();
  });
  describe();
  return label;
}

async function bringToLife(box) {
  const still = box.querySelector("img");
  const figure = JSON.parse(box.querySelector("script").textContent);
  const { sliders, ...layout } = figure.layout;
  const plot = document.createElement("div");
  plot.setAttribute("role", "img");
  plot.setAttribute("aria-label", still.alt);
  plot.style.height = `${layout.height}px`;
  delete layout.height; // so that the plot follows its box when the window changes
  box.append(plot);
  // A static plot lets a finger scroll the page.
  const config = { ...figure.config, staticPlot: true };
  await Plotly.newPlot(plot, { ...figure, layout, config });
  box.append(makeSlider(plot, sliders[0]));
  box.classList.add("alive");
}

document.querySelectorAll(".movable").forEach(bringToLife);
