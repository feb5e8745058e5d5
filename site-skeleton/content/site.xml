<!-- The menu. Without this file it follows the folders, as <others/> does here. -->
<site>
  <others/>
  <page href="releases.html" label="Releases"/>
</site>
