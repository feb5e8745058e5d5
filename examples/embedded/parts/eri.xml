<item id="eri">
  <name>Eri</name>
  <price>9</price>
</item>
