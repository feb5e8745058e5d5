<article title="Moths">
  <p>Many moths pupate in a cocoon. Most butterflies do without one.</p>
</article>
