import { el } from './dom.ts';

/** A report in a frame as tall as itself. No script runs in it; sharing the origin only lets the page measure it. */
export function reportFrame(html: string): HTMLIFrameElement {
  const frame = el('iframe', { title: 'Report' });
  frame.sandbox.add('allow-same-origin');
  frame.srcdoc = html;
  frame.onload = () => {
    const report = frame.contentDocument?.documentElement;
    if (!report) return;
    const resize = () => (frame.style.height = `${Math.ceil(report.getBoundingClientRect().height)}px`);
    resize();
    new ResizeObserver(() => requestAnimationFrame(resize)).observe(frame);
  };
  return frame;
}
