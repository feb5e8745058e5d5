<block xmlns="urn:cocoon:block">
  <setting name="content" default="content">The site's folder of pages and other files.</setting>
  <setting name="title" default="Documentation">The name of the site, in the header and in every page's title.</setting>
  <setting name="description" default="">What the site is about, for pages with no description of their own.</setting>
  <setting name="language" default="en">The language of pages that do not give their own.</setting>
  <setting name="url" default="">Where the site is published, for sitemap.xml, the 404 page and links in PDFs.</setting>
  <setting name="logo" default="">An image for the header.</setting>
  <setting name="favicon" default="">An image for the browser's tab. The logo stands in for it.</setting>
  <setting name="color" default="">The colour of links and highlights, as CSS writes it.</setting>
  <setting name="color-dark" default="">Another colour for the dark scheme.</setting>
  <setting name="stylesheet" default="">A CSS file to load after the theme's.</setting>
  <setting name="footer" default="">A line of text at the foot of every page.</setting>
  <setting name="repository" default="">The address of the project's source, for a link in the header.</setting>
  <setting name="edit" default="">The address that, followed by a page's file name, edits that page.</setting>
  <setting name="tabs" default="false">Whether each top folder becomes a tab.</setting>
  <setting name="contents" default="2">How many levels of headings a page's contents list shows.</setting>
  <setting name="search" default="true">Whether the site has search.</setting>
  <setting name="pdf" default="false">Whether each page links to a PDF of itself.</setting>
</block>
