import { CHART_SCRIPT, type ChartLibrary } from "./charts.ts";
import { type Content, Html, html } from "./html.ts";
import { STYLE } from "./style.ts";

/** One file that needs no other, and whose policy lets it fetch none. */
export function page(title: string, body: Content, library: ChartLibrary): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${title} · Eddyline</title>
<link rel="icon" href="data:,">
<style>${new Html(library.style + STYLE)}</style>
</head>
<body>
<main>
${body}
<footer>Made by Eddyline, with charts by uPlot (MIT licence, © Leon Sorokin).</footer>
</main>
<script>${new Html(library.script)}</script>
<script>${new Html(CHART_SCRIPT)}</script>
</body>
</html>
`.markup;
}
