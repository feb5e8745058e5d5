<!-- From what the markdown and html generators give to the page vocabulary. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:h="http://www.w3.org/1999/xhtml" xmlns:str="http://exslt.org/strings"
                exclude-result-prefixes="h str">
  <xsl:import href="address.xsl"/>

  <!-- The source's path in the content folder. -->
  <xsl:param name="file"/>

  <xsl:variable name="upper" select="'ABCDEFGHIJKLMNOPQRSTUVWXYZ !&quot;#$%&amp;()*+,./:;&lt;=&gt;?@[\]^`{|}~'"/>
  <xsl:variable name="lower" select="'abcdefghijklmnopqrstuvwxyz-'"/>

  <xsl:key name="heading" match="h:h2 | h:h3 | h:h4 | h:h5 | h:h6" use="normalize-space()"/>

  <xsl:template match="@* | node()">
    <xsl:copy>
      <xsl:apply-templates select="@* | node()"/>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="h:*">
    <xsl:element name="{local-name()}">
      <xsl:apply-templates select="@* | node()"/>
    </xsl:element>
  </xsl:template>

  <xsl:template match="head | h:head">
    <xsl:variable name="title" select="(title | h:title | ../h:body//h:h1)[normalize-space()]"/>
    <head>
      <title>
        <xsl:value-of select="normalize-space($title)"/>
        <xsl:if test="not($title)">
          <xsl:call-template name="untitled">
            <xsl:with-param name="name" select="str:tokenize($file, '/')[last()]"/>
          </xsl:call-template>
        </xsl:if>
      </title>
      <meta name="source" content="{$file}"/>
      <xsl:apply-templates select="meta | h:meta[@name] | h:link | h:style | h:script"/>
    </head>
  </xsl:template>

  <xsl:template match="h:h2[not(@id)] | h:h3[not(@id)] | h:h4[not(@id)] | h:h5[not(@id)] | h:h6[not(@id)]">
    <xsl:variable name="self" select="generate-id()"/>
    <xsl:element name="{local-name()}">
      <xsl:attribute name="id">
        <xsl:value-of select="translate(translate(normalize-space(), $upper, $lower), &quot;'&quot;, '')"/>
        <xsl:for-each select="key('heading', normalize-space())">
          <xsl:if test="position() > 1 and generate-id() = $self">
            <xsl:value-of select="concat('-', position() - 1)"/>
          </xsl:if>
        </xsl:for-each>
      </xsl:attribute>
      <xsl:apply-templates select="@* | node()"/>
    </xsl:element>
  </xsl:template>

  <xsl:template match="@href[contains(., '.md')]">
    <xsl:attribute name="href">
      <xsl:call-template name="address">
        <xsl:with-param name="href" select="."/>
      </xsl:call-template>
    </xsl:attribute>
  </xsl:template>
</xsl:stylesheet>
