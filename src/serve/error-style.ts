/** The look of the server's own pages. It is inline, as the site's files may be what fails. */
export const ERROR_STYLE = `
html { color-scheme: light dark; --page: #fafaf9; --card: #fff; --text: #1c1917; --dim: #6b645f; --line: #e7e5e4;
  --accent: #c2261c; --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace }
html.absent { --accent: #a14f08 }
@media (prefers-color-scheme: dark) {
  html { --page: #151413; --card: #1f1d1b; --text: #f0eeec; --dim: #a8a29e; --line: #35312e; --accent: #ff8d82 }
  html.absent { --accent: #f5b95c }
}
body { margin: 0; border-top: 4px solid var(--accent); background: var(--page); color: var(--text);
  font: 1rem/1.5 system-ui, sans-serif }
main { max-width: 58rem; margin: 0 auto; padding: clamp(1.5rem, 6vw, 4rem) 1.25rem; overflow-wrap: anywhere }
h1 { margin: .6rem 0 1.25rem; font-size: clamp(1.2rem, 3.5vw, 1.65rem); line-height: 1.3; font-weight: 600 }
h2 { margin: 2.25rem 0 .6rem; color: var(--dim); font-size: .78rem; letter-spacing: .06em; text-transform: uppercase }
a { color: var(--accent) }
code, pre, td, figcaption, .place { font: .85rem/1.65 var(--mono) }
.status { display: flex; flex-wrap: wrap; gap: .25rem 1rem; align-items: baseline; margin: 0; color: var(--dim) }
.status strong { color: var(--accent) }
.hint { padding: .15rem .9rem; border-left: 3px solid var(--accent) }
.sentence { display: block }
.sentence::first-letter { text-transform: uppercase }
.place { color: var(--dim) }
figure, table { box-sizing: border-box; width: 100%; margin: 0; border: 1px solid var(--line); border-radius: .5rem;
  background: var(--card); overflow: hidden }
figcaption { padding: .5rem 1rem; font-weight: 600 }
pre { margin: 0; padding: .6rem 0; overflow-x: auto; tab-size: 2 }
figure pre { display: grid; border-top: 1px solid var(--line) }
[data-line] { padding-right: 1rem }
[data-line]::before { content: attr(data-line); display: inline-block; width: 3rem; margin-right: 1.25rem;
  color: var(--dim); text-align: right }
mark { background: color-mix(in srgb, var(--accent) 13%, transparent); color: inherit; box-shadow: inset 3px 0 var(--accent) }
mark[data-line]::before { color: var(--accent); font-weight: 700 }
table { border-spacing: 0 }
th, td { padding: .45rem 1rem; text-align: left; vertical-align: baseline }
tr + tr th, tr + tr td { border-top: 1px solid var(--line) }
th { padding-left: calc(1rem + var(--depth, 0) * 1rem); font-size: .9rem; font-weight: 600; white-space: nowrap }
td { width: 100%; white-space: pre-wrap }
td:last-child { width: auto; color: var(--dim); text-align: right; white-space: nowrap }
details, footer { margin-top: 2.25rem }
summary { color: var(--dim); cursor: pointer }
@media (max-width: 44rem) {
  tr { display: block; padding: .45rem 0 }
  tr + tr { border-top: 1px solid var(--line) }
  tr th, tr td, tr + tr th, tr + tr td, td:last-child { display: block; width: auto; padding-block: 0; border: 0;
    text-align: left; white-space: pre-wrap }
}
`;
