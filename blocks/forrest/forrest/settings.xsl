<!-- The theme's settings. Those that the site leaves empty come from skinconf.xml. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exsl="http://exslt.org/common"
                xmlns:f="urn:cocoon:forrest" exclude-result-prefixes="exsl f">
  <!-- The project's name in forrest.properties. -->
  <xsl:param name="name"/>
  <xsl:param name="language"/>

  <xsl:variable name="skin" select="document('cocoon://skinconf.xml')/*"/>
  <!-- Those that the project has. The others come with Forrest's skins, or from other hosts. -->
  <xsl:variable name="pictures"
                select="($skin/project-logo | $skin/group-logo | $skin/host-logo | $skin/favicon-url | $skin/credits/credit/image)
                        [normalize-space() and not(contains(., ':') or contains(., '//') or contains(., '..'))]
                        [f:exists(concat('cocoon://', substring(normalize-space(), 1 + starts-with(normalize-space(), '/'))))]"/>
  <xsl:variable name="logo" select="$pictures[self::project-logo] | $pictures[self::group-logo][not($pictures/self::project-logo)]"/>

  <xsl:variable name="from-skin">
    <title>
      <xsl:choose>
        <xsl:when test="normalize-space($skin/project-name)"><xsl:value-of select="normalize-space($skin/project-name)"/></xsl:when>
        <xsl:when test="normalize-space($skin/group-name)"><xsl:value-of select="normalize-space($skin/group-name)"/></xsl:when>
        <xsl:otherwise><xsl:value-of select="$name"/></xsl:otherwise>
      </xsl:choose>
    </title>
    <description><xsl:value-of select="normalize-space($skin/project-description)"/></description>
    <url><xsl:value-of select="normalize-space($skin/project-url[contains(., '://')][not(contains(., '.htm'))])"/></url>
    <language><xsl:value-of select="$language"/></language>
    <logo><xsl:value-of select="normalize-space($logo)"/></logo>
    <favicon><xsl:value-of select="normalize-space($pictures[self::favicon-url])"/></favicon>
    <stylesheet>skin/forrest.css</stylesheet>
    <contents><xsl:value-of select="concat($skin/toc/@max-depth, substring('2', 1, not($skin/toc/@max-depth)))"/></contents>
    <pdf><xsl:value-of select="normalize-space($skin/disable-pdf-link) != 'true'"/></pdf>
    <footer>
      <xsl:if test="normalize-space($skin/vendor) and normalize-space($skin/disable-copyright-footer) != 'true'">
        <xsl:value-of select="concat('© ', normalize-space($skin/year), ' ')"/>
        <xsl:call-template name="link">
          <xsl:with-param name="text" select="$skin/vendor"/>
          <xsl:with-param name="href" select="$skin/copyright-link"/>
        </xsl:call-template>
      </xsl:if>
      <xsl:for-each select="$skin/trademark-statement[normalize-space()]">
        <xsl:text> </xsl:text>
        <br/>
        <xsl:value-of select="normalize-space()"/>
      </xsl:for-each>
      <xsl:text> </xsl:text>
      <span class="credits">
        <xsl:call-template name="credits"/>
      </span>
    </footer>
  </xsl:variable>

  <xsl:template match="settings">
    <settings>
      <xsl:for-each select="setting">
        <setting name="{@name}">
          <xsl:copy-of select="node() | exsl:node-set($from-skin)/*[name() = current()[not(node())]/@name]/node()"/>
        </setting>
      </xsl:for-each>
    </settings>
  </xsl:template>

  <xsl:template name="credits">
    <xsl:for-each select="$skin/group-logo[count(. | $logo) > count($logo)] | $skin/host-logo | $skin/credits/credit[not(@role = 'pdf')]/image">
      <xsl:variable name="owner" select="substring-before(name(), '-')"/>
      <xsl:if test="count(. | $pictures) = count($pictures)">
        <xsl:call-template name="link">
          <xsl:with-param name="text" select="../*[name() = 'name' or name() = concat($owner, '-name')]"/>
          <xsl:with-param name="href" select="../*[name() = 'url' or name() = concat($owner, '-url')]"/>
          <xsl:with-param name="picture" select="normalize-space()"/>
        </xsl:call-template>
      </xsl:if>
    </xsl:for-each>
    <xsl:for-each select="$skin/feedback[@to != '']">
      <a href="mailto:{@to}"><xsl:value-of select="normalize-space(concat(., ' ', @to))"/></a>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="link">
    <xsl:param name="text"/>
    <xsl:param name="href"/>
    <xsl:param name="picture"/>
    <xsl:variable name="address" select="normalize-space($href)"/>
    <xsl:element name="{substring('aspan', 1 + not($address), 1 + 3 * not($address))}">
      <xsl:if test="$address">
        <xsl:attribute name="href">
          <xsl:value-of select="concat(substring('/', 1, not(contains($address, ':') or starts-with($address, '/'))), $address)"/>
        </xsl:attribute>
      </xsl:if>
      <xsl:choose>
        <xsl:when test="$picture">
          <img src="{substring('/', 1, not(starts-with($picture, '/')))}{$picture}" alt="{normalize-space(concat($text, $href[not($text)]))}"/>
        </xsl:when>
        <xsl:otherwise><xsl:value-of select="normalize-space($text)"/></xsl:otherwise>
      </xsl:choose>
    </xsl:element>
  </xsl:template>
</xsl:stylesheet>
