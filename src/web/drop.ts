/** Takes a file dropped anywhere on the page, which the browser would otherwise open in its place. */
export function onFileDrop(action: (file: File) => Promise<void>): void {
  const hasFile = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;
  const highlight = (isOn: boolean) => document.body.classList.toggle('dragging', isOn);
  document.addEventListener('dragover', (event) => {
    if (!hasFile(event)) return;
    event.preventDefault();
    highlight(true);
  });
  document.addEventListener('dragleave', () => highlight(false));
  document.addEventListener('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    highlight(false);
    if (!file) return;
    event.preventDefault();
    void action(file);
  });
}
