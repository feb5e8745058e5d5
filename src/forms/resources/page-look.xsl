<?xml version="1.0" encoding="UTF-8"?>
<!-- The styles for groups. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:fi="http://apache.org/cocoon/forms/1.0#instance" exclude-result-prefixes="fi">
  <xsl:template match="*[local-name() = 'head']" mode="forms-page">
    <style>
      .forms-group { margin: 0 0 1em; min-width: 0; }
      .forms-fieldset { padding: 1em 1.2em 0.2em; border: 1px solid var(--forms-line); border-radius: 8px; }
      .forms-fieldset legend, .forms-repeater caption { padding: 0 0.4em; font-weight: 600; text-align: start; }
      .forms-item { display: grid; gap: 0.25em 1em; margin-bottom: 0.9em; align-items: baseline; align-content: start; }
      .forms-item :is([type='text'], [type='password'], [type='email'], [type='url'], textarea):not([size], [cols]) { width: 100%; }
      .forms-item input.forms-short:is([type='text'], [type='date']):not([size]) { width: 16em; }
      .forms-item textarea { vertical-align: top; }
      .forms-row, .forms-rows { display: flex; flex-wrap: wrap; gap: 0 1.2em; align-items: baseline; }
      .forms-row > .forms-item { display: flex; gap: 0.5em; }
      .forms-rows { align-items: flex-start; }
      .forms-rows > .forms-action, .forms-rows > .forms-item > .forms-widget:first-child { margin-top: calc(1lh + 0.25em); }
      :is(.forms-column, .forms-columns) > .forms-action { margin-inline-end: 0.5em; }
      @media (min-width: 40em) {
        .forms-columns > .forms-item { grid-template-columns: minmax(8em, 1fr) minmax(0, 3fr); }
        .forms-columns > .forms-item > .forms-widget { grid-column: 2; }
        .forms-columns > .forms-item:has(textarea, .forms-options, select[size]) { align-items: start; }
      }
      .forms-repeater { overflow-x: auto; }
      .forms-repeater :is(th, td) { padding: 0.2em 0.4em; text-align: start; vertical-align: top; }
      .forms-tabs { position: relative; display: flex; flex-wrap: wrap; }
      .forms-tab { padding: 0.5em 1em; margin-bottom: -1px; border-bottom: 3px solid transparent; cursor: pointer; z-index: 1; }
      .forms-tab:hover { background: var(--forms-tint); }
      :checked + .forms-tab { border-color: var(--forms-accent); font-weight: 600; }
      :focus-visible + .forms-tab { outline: 2px solid var(--forms-accent); outline-offset: -2px; }
      .forms-panel { width: 100%; padding-top: 1.2em; border-top: 1px solid var(--forms-line); }
      .forms-tabs > .forms-panel { order: 1; }
      :not(:checked) + .forms-tab + .forms-panel { display: none; }
      .forms-chooser { display: flex; gap: 0.6em; align-items: baseline; margin-bottom: 0.8em; }
      <!-- CSS cannot match one position with another, so there is a rule for each. -->
      <xsl:for-each select="//fi:group[fi:styling/@type = 'choice']">
        <xsl:for-each select="fi:items/*">
          .forms-chooser:has([value='<xsl:value-of select="position() - 1"/>']:not(:checked)) ~ [data-index='<xsl:value-of select="position() - 1"/>'] { display: none; }
        </xsl:for-each>
      </xsl:for-each>
    </style>
  </xsl:template>
</xsl:stylesheet>
