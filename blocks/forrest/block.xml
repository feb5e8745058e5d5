<block xmlns="urn:cocoon:block" extends="docs">
  <setting name="title" default="">The name of the site, in place of the project-name in skinconf.xml.</setting>
  <setting name="language" default="">The language of the pages, in place of user.language.</setting>
  <setting name="contents" default="">How many levels of headings a contents list shows, in place of skinconf.xml's.</setting>
  <setting name="pdf" default="">Whether each page links to a PDF of itself, in place of skinconf.xml's choice.</setting>
</block>
