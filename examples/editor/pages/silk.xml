<?xml version="1.0" encoding="UTF-8"?>
<!-- Saving keeps this comment, and the ids of the sections. -->
<page date="2024-05-01">
  <title>Silk</title>
  <section id="spinning">
    <heading>Spinning</heading>
    <text>A silkworm spins its cocoon from a single thread.</text>
  </section>
  <section id="reeling">
    <heading>Reeling</heading>
    <text>Several threads are wound together to make one yarn.</text>
  </section>
</page>
