<!-- The site's settings, and the way from a page to the rest of the site. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings">
  <!-- The page's decoded path. -->
  <xsl:param name="path"/>

  <!-- Those that are not empty. -->
  <xsl:variable name="settings" select="document('cocoon:/_source/settings')/settings/setting[normalize-space()]"/>
  <xsl:variable name="site-title" select="string($settings[@name = 'title'])"/>
  <xsl:variable name="url" select="normalize-space($settings[@name = 'url'])"/>
  <!-- The published site's address with a closing slash, or nothing. -->
  <xsl:variable name="site-url" select="concat($url, substring('/', 1, $url and substring($url, string-length($url)) != '/'))"/>
  <xsl:variable name="searchable" select="$settings[@name = 'search'] = 'true'"/>

  <!-- What leads from the page to the top of the site: nothing, ../, ../../ and so on. -->
  <xsl:variable name="root" select="str:padding(3 * (string-length($path) - string-length(translate($path, '/', ''))), '../')"/>

  <!-- A link from the page to the current node, whose text is an address on the site or elsewhere. -->
  <xsl:template match="@* | *" mode="link">
    <xsl:choose>
      <xsl:when test="starts-with(., '//') or contains(substring-before(concat(translate(., '#?', '//'), '/'), '/'), ':')">
        <xsl:value-of select="."/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:value-of select="concat($root, substring(., 1 + starts-with(., '/')))"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
