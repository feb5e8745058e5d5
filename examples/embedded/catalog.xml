<catalog xmlns:i="http://apache.org/cocoon/include/1.0">
  <!-- Prices are for one skein. -->
  <item id="tussah">
    <name>Tussah</name>
    <price>12</price>
  </item>
  <item id="muga" status="draft">
    <name>Muga</name>
    <price>40</price>
  </item>
  <i:include src="parts/eri.xml"/>
</catalog>
