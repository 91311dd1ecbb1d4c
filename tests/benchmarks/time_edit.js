// Arms a stopwatch: from the next release of the pointer, to the frame after four titles show `count`.
([selector, count]) => {
  const roots = [document, ...[...document.querySelectorAll("*")].map((element) => element.shadowRoot).filter(Boolean)];
  const updated = () =>
    roots
      .flatMap((root) => [...root.querySelectorAll(selector)])
      .filter((title) => title.textContent.includes(` of ${count} `));
  window.editTime = new Promise((resolve) => {
    const start = ({ timeStamp }) => {
      const check = () =>
        updated().length === 4 ? resolve(performance.now() - timeStamp) : requestAnimationFrame(check);
      requestAnimationFrame(check);
    };
    window.addEventListener("pointerup", start, { once: true, capture: true });
  });
};
