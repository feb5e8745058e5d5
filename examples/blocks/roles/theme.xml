<!-- A theme turns a page into HTML, and has a palette. -->
<role xmlns="urn:cocoon:block" uri="urn:example:theme">
  <provides-file name="sitemap.xmap"/>
  <provides-implementation kind="transformer" name="page"/>
  <validate-xml file="block:palette.xml" schema="role:palette.rng"/>
</role>
