<!-- The frame of every page. A site overrides any named template here or in the files that this imports. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings"
                exclude-result-prefixes="str">
  <xsl:import href="settings.xsl"/>
  <xsl:import href="article.xsl"/>
  <xsl:import href="content.xsl"/>
  <xsl:import href="navigation.xsl"/>
  <xsl:import href="head.xsl"/>

  <xsl:template match="/">
    <html lang="{$language}">
      <xsl:copy-of select="html/@dir"/>
      <head>
        <xsl:call-template name="head"/>
      </head>
      <body>
        <xsl:call-template name="header"/>
        <div class="layout">
          <xsl:call-template name="menu"/>
          <main id="docs-main" tabindex="-1">
            <div class="toolbar">
              <xsl:call-template name="breadcrumbs"/>
              <xsl:call-template name="page-links"/>
            </div>
            <xsl:call-template name="folded-contents"/>
            <article>
              <xsl:call-template name="article"/>
            </article>
            <xsl:call-template name="previous-and-next"/>
          </main>
          <xsl:call-template name="contents"/>
          <xsl:call-template name="footer"/>
        </div>
        <xsl:if test="$searchable">
          <xsl:call-template name="search"/>
        </xsl:if>
      </body>
    </html>
  </xsl:template>

  <xsl:template name="header">
    <header class="masthead">
      <a class="skip" href="#docs-main">Skip to content</a>
      <div class="bar">
        <button class="tool open-menu" type="button" popovertarget="docs-menu" aria-label="Menu"/>
        <xsl:call-template name="brand"/>
        <xsl:call-template name="tabs"/>
        <xsl:if test="$searchable">
          <button class="open-search" type="button" aria-haspopup="dialog" aria-keyshortcuts="/ Control+K Meta+K">
            <span>Search</span>
            <kbd aria-hidden="true">/</kbd>
          </button>
        </xsl:if>
        <button class="tool scheme" type="button" aria-label="Dark colours"/>
        <xsl:for-each select="$settings[@name = 'repository']">
          <a class="tool repository" href="{.}" aria-label="Source repository" title="Source repository"/>
        </xsl:for-each>
      </div>
    </header>
  </xsl:template>

  <xsl:template name="brand">
    <a class="brand" href="{$root}index.html">
      <xsl:for-each select="$settings[@name = 'logo']">
        <img alt="">
          <xsl:attribute name="src"><xsl:apply-templates select="." mode="link"/></xsl:attribute>
        </img>
      </xsl:for-each>
      <span><xsl:value-of select="$site-title"/></span>
    </a>
  </xsl:template>

  <xsl:template name="page-links">
    <xsl:variable name="own-pdf" select="$meta[@name = 'pdf']/@content"/>
    <xsl:variable name="name" select="str:tokenize($path, '/')[last()]"/>
    <xsl:if test="$settings[@name = 'edit'] and $meta[@name = 'source']">
      <a class="edit" href="{$settings[@name = 'edit']}{str:encode-uri($meta[@name = 'source']/@content, false())}">Edit</a>
    </xsl:if>
    <xsl:if test="($own-pdf | $settings[@name = 'pdf'][not($own-pdf)]) = 'true'">
      <a class="pdf" href="{str:encode-uri(substring($name, 1, string-length($name) - 5), true())}.pdf">PDF</a>
    </xsl:if>
  </xsl:template>

  <!-- The link to all-pages.html is how a build finds the pages that no menu lists. -->
  <xsl:template name="footer">
    <footer class="colophon">
      <p><xsl:apply-templates select="$settings[@name = 'footer']/node()"/></p>
      <a href="{$root}all-pages.html">All pages</a>
    </footer>
  </xsl:template>

  <xsl:template name="search">
    <dialog class="search" aria-label="Search">
      <form method="dialog" role="search">
        <input type="search" placeholder="Search {$site-title}" aria-label="Search" autocomplete="off" spellcheck="false"/>
        <button type="button">Close</button>
      </form>
      <ul/>
      <p role="status"/>
    </dialog>
  </xsl:template>
</xsl:stylesheet>
