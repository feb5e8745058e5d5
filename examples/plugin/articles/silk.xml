<article title="Silk">
  <p>A silkworm spins its cocoon from a single thread, which can be several hundred metres long.</p>
  <p>Several threads are reeled together to make one that is strong enough to weave.</p>
</article>
