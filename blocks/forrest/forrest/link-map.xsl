<!-- From site.xml to the document that lists its entries. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:cocoon:forrest"
                exclude-result-prefixes="f">
  <xsl:template match="/">
    <document>
      <header><title>Site map</title></header>
      <body>
        <ul><xsl:apply-templates select="*/*[@label]"/></ul>
      </body>
    </document>
  </xsl:template>

  <xsl:template match="*">
    <xsl:variable name="is-folder" select="*/@label and substring(@href, string-length(@href)) = '/'"/>
    <li>
      <xsl:choose>
        <xsl:when test="@href != '' and not($is-folder)">
          <link href="{@href}"><xsl:value-of select="@label"/></link>
        </xsl:when>
        <xsl:when test="$is-folder and not(contains(@href, ':')) and f:exists(concat('lm://project.', @href, 'index.xml'))">
          <link href="{@href}index.html"><xsl:value-of select="@label"/></link>
        </xsl:when>
        <xsl:otherwise><strong><xsl:value-of select="@label"/></strong></xsl:otherwise>
      </xsl:choose>
      <xsl:if test="normalize-space(@description)">
        <xsl:value-of select="concat(': ', normalize-space(@description))"/>
      </xsl:if>
      <xsl:if test="*/@label">
        <ul><xsl:apply-templates select="*[@label]"/></ul>
      </xsl:if>
    </li>
  </xsl:template>
</xsl:stylesheet>
