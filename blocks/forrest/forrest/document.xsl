<!--
  From any source that Forrest reads to document 1.3. A document keeps every node, since anchors count them.
  A project may run this from Forrest's folders, so it imports by whole URIs.
-->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:text="http://chaperon.sourceforge.net/schema/text/1.0" exclude-result-prefixes="text">
  <xsl:import href="block:forrest:/stylesheets/copy.xsl"/>
  <xsl:import href="block:forrest:/forrest/faq.xsl"/>
  <xsl:import href="block:forrest:/forrest/howto.xsl"/>
  <xsl:import href="block:forrest:/forrest/status.xsl"/>
  <xsl:import href="block:forrest:/forrest/html.xsl"/>
  <xsl:import href="block:forrest:/forrest/docbook.xsl"/>

  <!-- The page's path, without .html. -->
  <xsl:param name="page"/>

  <xsl:template match="a">
    <link>
      <xsl:apply-templates select="@* | node()"/>
    </link>
  </xsl:template>

  <!-- Document 1.0. -->
  <xsl:template match="s1 | s2 | s3 | s4">
    <section>
      <xsl:copy-of select="@*[name() != 'title']"/>
      <title><xsl:value-of select="@title"/></title>
      <xsl:apply-templates/>
    </section>
  </xsl:template>

  <xsl:template match="/s1">
    <document>
      <header><title><xsl:value-of select="@title"/></title></header>
      <body><xsl:apply-templates/></body>
    </document>
  </xsl:template>

  <xsl:template match="sl">
    <ul>
      <xsl:apply-templates select="@* | node()"/>
    </ul>
  </xsl:template>

  <xsl:template match="/text:text">
    <document>
      <header><title><xsl:value-of select="$page"/></title></header>
      <body><source><xsl:value-of select="."/></source></body>
    </document>
  </xsl:template>
</xsl:stylesheet>
