<?xml version="1.0" encoding="UTF-8"?>
<page date="2024-06-12">
  <title>Moths</title>
  <section id="night">
    <heading>By night</heading>
    <text>Most moths fly after dark, and find each other by scent.</text>
  </section>
</page>
