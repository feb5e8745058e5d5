<!-- An HTML page as a document. Each heading that stands directly in the body starts a section. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:h="http://www.w3.org/1999/xhtml"
                xmlns:exsl="http://exslt.org/common" exclude-result-prefixes="h exsl">
  <!-- What follows a heading up to the next, and the headings below one. The body's own have an empty key. -->
  <xsl:key name="under" match="body/node()[not(self::h1 | self::h2 | self::h3 | self::h4 | self::h5 | self::h6)]"
           use="generate-id(preceding-sibling::*[self::h1 | self::h2 | self::h3 | self::h4 | self::h5 | self::h6][1])"/>
  <xsl:key name="below" match="body/h1" use="''"/>
  <xsl:key name="below" match="body/h2" use="generate-id(preceding-sibling::h1[1])"/>
  <xsl:key name="below" match="body/h3" use="generate-id(preceding-sibling::*[self::h1 | self::h2][1])"/>
  <xsl:key name="below" match="body/h4" use="generate-id(preceding-sibling::*[self::h1 | self::h2 | self::h3][1])"/>
  <xsl:key name="below" match="body/h5"
           use="generate-id(preceding-sibling::*[self::h1 | self::h2 | self::h3 | self::h4][1])"/>
  <xsl:key name="below" match="body/h6"
           use="generate-id(preceding-sibling::*[self::h1 | self::h2 | self::h3 | self::h4 | self::h5][1])"/>

  <xsl:template match="/html">
    <document>
      <xsl:copy-of select="@lang"/>
      <header>
        <xsl:copy-of select="head/title | head/link | head/script"/>
        <xsl:for-each select="head/meta[@name]">
          <meta name="{@name}"><xsl:value-of select="@content"/></meta>
        </xsl:for-each>
      </header>
      <body>
        <xsl:apply-templates select="key('under', '')"/>
        <xsl:apply-templates select="key('below', '')" mode="html"/>
      </body>
    </document>
  </xsl:template>

  <xsl:template match="*" mode="html">
    <section>
      <xsl:for-each select="self::h1/a[@name][1]">
        <xsl:attribute name="id"><xsl:value-of select="@name"/></xsl:attribute>
      </xsl:for-each>
      <title>
        <xsl:apply-templates select="node()" mode="html"/>
      </title>
      <xsl:for-each select="@id">
        <anchor id="{.}"/>
      </xsl:for-each>
      <xsl:apply-templates select="key('under', generate-id())"/>
      <xsl:apply-templates select="key('below', generate-id())" mode="html"/>
    </section>
  </xsl:template>

  <xsl:template match="body/*//*" mode="html">
    <xsl:apply-templates select="."/>
  </xsl:template>

  <!-- Forrest drops these, so their text is part of the anchor. -->
  <xsl:template match="font | big | span[not(@id)]" mode="html" priority="1">
    <xsl:apply-templates mode="html"/>
  </xsl:template>

  <!-- Forrest's HTML parser joins the lines of a heading, and the anchor shows it. -->
  <xsl:template match="text()" mode="html">
    <xsl:variable name="padded" select="normalize-space(concat('[', ., ']'))"/>
    <xsl:value-of select="substring($padded, 2, string-length($padded) - 2)"/>
  </xsl:template>

  <xsl:template match="/h:html">
    <xsl:variable name="plain">
      <xsl:apply-templates select="." mode="plain"/>
    </xsl:variable>
    <xsl:apply-templates select="exsl:node-set($plain)/html"/>
  </xsl:template>

  <xsl:template match="*" mode="plain">
    <xsl:element name="{local-name()}">
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates mode="plain"/>
    </xsl:element>
  </xsl:template>
</xsl:stylesheet>
