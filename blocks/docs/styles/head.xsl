<!-- What goes in a page's head element. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings"
                exclude-result-prefixes="str">
  <xsl:template name="head">
    <xsl:variable name="own" select="$meta[@name = 'description']/@content"/>
    <xsl:variable name="description" select="$own | $settings[@name = 'description'][not($own)]"/>
    <xsl:variable name="favicon" select="$settings[@name = 'favicon']"/>
    <meta name="viewport" content="width=device-width, initial-scale=1"/>
    <xsl:if test="$path = '404.html'">
      <xsl:call-template name="base"/>
    </xsl:if>
    <title>
      <xsl:value-of select="$title"/>
      <xsl:if test="$site-title and $site-title != $title">
        <xsl:value-of select="concat(' · ', $site-title)"/>
      </xsl:if>
    </title>
    <xsl:if test="$description">
      <meta name="description" content="{$description}"/>
    </xsl:if>
    <xsl:for-each select="$meta[@name = 'keywords' or @name = 'author' or @name = 'robots']">
      <meta name="{@name}" content="{@content}"/>
    </xsl:for-each>
    <xsl:for-each select="$favicon | $settings[@name = 'logo'][not($favicon)]">
      <link rel="icon">
        <xsl:attribute name="href"><xsl:apply-templates select="." mode="link"/></xsl:attribute>
      </link>
    </xsl:for-each>
    <link rel="stylesheet" href="{$root}assets/theme.css"/>
    <xsl:call-template name="colors"/>
    <xsl:for-each select="$settings[@name = 'stylesheet']">
      <link rel="stylesheet">
        <xsl:attribute name="href"><xsl:apply-templates select="." mode="link"/></xsl:attribute>
      </link>
    </xsl:for-each>
    <!-- Not deferred: it sets the reader's colour scheme before anything is drawn. -->
    <script src="{$root}assets/theme.js"/>
    <xsl:apply-templates select="/html/head/*[self::link or self::style or self::script]"/>
    <xsl:call-template name="extra-head"/>
  </xsl:template>

  <!-- For a site to fill. -->
  <xsl:template name="extra-head"/>

  <!-- A setting keeps only the characters of a colour, so that it cannot end its rule. -->
  <xsl:template name="colors">
    <xsl:variable name="colors" select="$settings[@name = 'color' or @name = 'color-dark']"/>
    <xsl:variable name="allowed" select="'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789#(),.%/- '"/>
    <xsl:if test="$colors">
      <style>
        <xsl:text>:root{</xsl:text>
        <xsl:for-each select="$colors">
          <xsl:value-of select="concat('--', @name, ':', translate(., translate(., $allowed, ''), ''), ';')"/>
        </xsl:for-each>
        <xsl:text>}</xsl:text>
      </style>
    </xsl:if>
  </xsl:template>

  <!-- A host shows the 404 page at any depth, where its relative links would lead astray. -->
  <xsl:template name="base">
    <script data-top="/{substring-after(substring-after($site-url, '//'), '/')}">
      <xsl:text>if (!location.pathname.endsWith('/404.html')) </xsl:text>
      <xsl:text>document.head.append(Object.assign(document.createElement('base'), { href: document.currentScript.dataset.top }));</xsl:text>
    </script>
  </xsl:template>
</xsl:stylesheet>
