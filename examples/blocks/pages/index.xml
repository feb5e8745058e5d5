<page title="Welcome">
  <p>Start with <a href="luna.html">the luna moth</a>.</p>
</page>
