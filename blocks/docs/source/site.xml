<!-- The navigation of a site that has no site.xml. -->
<site>
  <others/>
</site>
