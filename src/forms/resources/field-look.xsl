<?xml version="1.0" encoding="UTF-8"?>
<!-- The styles and the one script for controls. They go in the head, so a site needs no pipeline for them. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:fi="http://apache.org/cocoon/forms/1.0#instance" exclude-result-prefixes="fi">
  <xsl:template match="*[local-name() = 'head']" mode="forms-field">
    <style>
      .forms {
        --forms-accent: #1d5bbf;
        --forms-danger: #b3261e;
        --forms-edge: color-mix(in srgb, currentColor 50%, transparent);
        --forms-line: color-mix(in srgb, currentColor 16%, transparent);
        --forms-tint: color-mix(in srgb, currentColor 5%, transparent);
        accent-color: var(--forms-accent);
      }
      :where(.forms) :is(input, select, textarea, button) { font: inherit; box-sizing: border-box; max-width: 100%; }
      :where(.forms-widget) :is(input:where(:not([type='checkbox'], [type='radio'], [type='file'])), select, textarea),
      :where(.forms-chooser) select {
        padding: 0.4em 0.6em; border: 1px solid var(--forms-edge); border-radius: 6px; background: Field; color: FieldText;
      }
      :where(.forms) :is([type='checkbox'], [type='radio']) { width: 1.1em; height: 1.1em; margin: 0.2em 0.5em 0.2em 0; flex: none; }
      :where(.forms) :is(button, input[type='submit']) {
        padding: 0.4em 0.9em; border: 1px solid var(--forms-edge); border-radius: 6px;
        background: var(--forms-tint); color: inherit; cursor: pointer;
      }
      :where(.forms) :is(.forms-submit, input[type='submit']) { background: var(--forms-accent); border-color: transparent; color: #fff; font-weight: 600; }
      :where(.forms) :is(.forms-link, .forms-image) { padding: 0.2em; border: 0; background: none; color: inherit; text-decoration: underline; }
      .forms button:hover:enabled { box-shadow: inset 0 0 0 2em var(--forms-tint); }
      .forms :disabled { opacity: 0.5; cursor: not-allowed; }
      .forms :focus-visible { outline: 2px solid var(--forms-accent); outline-offset: 1px; }
      .forms [aria-invalid='true'] { border-color: var(--forms-danger); box-shadow: 0 0 0 1px var(--forms-danger); }
      .forms-widget { display: inline-block; max-width: 100%; vertical-align: top; }
      .forms-widget button { margin-inline-start: 0.4em; }
      .forms-booleanfield input { vertical-align: middle; }
      .forms-label { font-weight: 600; }
      .forms-booleanfield .forms-label { font-weight: inherit; vertical-align: middle; }
      .forms-required, .forms-error { color: var(--forms-danger); }
      .forms-error, .forms-hint, .forms-help { display: block; margin-top: 0.25em; font-size: 0.9em; }
      .forms-error { font-weight: 600; }
      .forms-hint { opacity: 0.8; }
      .forms-help summary { cursor: pointer; width: fit-content; }
      .forms-value { white-space: pre-line; }
      .forms-options { display: inline-flex; flex-direction: column; gap: 0.3em; vertical-align: bottom; }
      .forms-options label { display: flex; align-items: center; }
      .forms-across { flex-flow: row wrap; gap: 0.3em 1.2em; }
      .forms-summary, .forms-messages {
        margin: 0 0 1.2em; padding: 0.7em 1em; border-inline-start: 4px solid var(--forms-tone); border-radius: 6px;
        background: color-mix(in srgb, var(--forms-tone) 8%, transparent);
      }
      .forms-summary { --forms-tone: var(--forms-danger); }
      .forms-messages { --forms-tone: #b36b00; }
      .forms-summary ul, .forms-messages p { margin: 0; padding: 0; list-style: none; }
      .forms-summary li { padding: 0.15em 0; }
      .forms-summary a { color: var(--forms-danger); font-weight: 600; }
      .forms .forms-unseen { position: absolute; width: 1px; height: 1px; margin: -1px; padding: 0; border: 0; overflow: hidden; clip-path: inset(50%); }
      .forms-scripted .forms-update { display: none; }
    </style>
    <script>
      document.documentElement.classList.add('forms-scripted');
      addEventListener('change', function (event) {
        var widget = event.target.closest('.forms-widget');
        var update = widget ? widget.querySelector('.forms-update') : null;
        if (update) update.click();
      });
      addEventListener('click', function (event) {
        var link = event.target.closest('.forms-summary a[href]');
        var widget = link ? document.getElementById(link.getAttribute('href').slice(1)) : null;
        if (!widget) return;
        for (var panel = widget; (panel = panel.parentNode.closest('.forms-panel')); ) {
          var control = document.getElementById(panel.dataset.control);
          if (control.options) control.value = panel.dataset.index;
          else control.checked = true;
        }
        event.preventDefault();
        (widget.querySelector('input, select, textarea') || widget).focus();
      });
    </script>
  </xsl:template>
</xsl:stylesheet>
