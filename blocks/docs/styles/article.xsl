<!-- A page's own content, under its heading. The site, the search index and the PDFs all start from this. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:variable name="meta" select="/html/head/meta"/>
  <xsl:variable name="title" select="/html/head/title"/>
  <xsl:variable name="body" select="/html/body"/>
  <xsl:variable name="own-language" select="/html/@lang | $meta[@name = 'language']/@content"/>
  <xsl:variable name="language" select="string($own-language | $settings[@name = 'language'][not($own-language)])"/>
  <!-- The h1 that the page brings for itself, if any. -->
  <xsl:variable name="heading" select="($body/*[1][self::h1] | $body/descendant::h1[1][normalize-space() = $title])[1]"/>

  <xsl:template name="article">
    <xsl:if test="not($heading)">
      <h1><xsl:value-of select="$title"/></h1>
      <xsl:call-template name="byline"/>
    </xsl:if>
    <xsl:apply-templates select="$body/node()"/>
  </xsl:template>

  <!-- What follows the page's heading. -->
  <xsl:template name="byline">
    <xsl:for-each select="$meta[@name = 'subtitle']">
      <p class="subtitle"><xsl:value-of select="@content"/></p>
    </xsl:for-each>
    <xsl:variable name="credits" select="$meta[@name = 'author' or @name = 'version' or @name = 'date'][@content != '']"/>
    <xsl:if test="$credits">
      <p class="byline">
        <xsl:for-each select="$credits">
          <xsl:if test="position() > 1"> · </xsl:if>
          <xsl:if test="@name = 'version'">Version </xsl:if>
          <xsl:choose>
            <xsl:when test="@email != ''">
              <a href="mailto:{@email}"><xsl:value-of select="@content"/></a>
            </xsl:when>
            <xsl:otherwise><xsl:value-of select="@content"/></xsl:otherwise>
          </xsl:choose>
        </xsl:for-each>
      </p>
    </xsl:if>
  </xsl:template>

  <xsl:template match="@* | node()">
    <xsl:copy>
      <xsl:apply-templates select="@* | node()"/>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="h1">
    <h1>
      <xsl:apply-templates select="@* | node()"/>
    </h1>
    <xsl:if test="generate-id() = generate-id($heading)">
      <xsl:call-template name="byline"/>
    </xsl:if>
  </xsl:template>

  <!-- A link from the top of the site becomes relative, so that the site works in any folder. -->
  <xsl:template match="@href[starts-with(., '/')] | @src[starts-with(., '/')]">
    <xsl:attribute name="{name()}">
      <xsl:apply-templates select="." mode="link"/>
      <xsl:if test=". = '/'">index.html</xsl:if>
    </xsl:attribute>
  </xsl:template>
</xsl:stylesheet>
