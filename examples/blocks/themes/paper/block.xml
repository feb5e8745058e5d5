<block xmlns="urn:cocoon:block">
  <implements role="urn:example:theme"/>
  <setting name="title" default="Untitled">The name of the site.</setting>
</block>
