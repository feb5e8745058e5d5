<!-- The ways between pages: tabs, the menu, breadcrumbs, previous and next. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:func="http://exslt.org/functions" xmlns:docs="urn:cocoon:docs"
                extension-element-prefixes="func" exclude-result-prefixes="docs">
  <!-- A larger menu starts with only the groups around the page open. -->
  <xsl:variable name="open-menu-size" select="40"/>
  <!-- A larger menu leaves out what is in closed groups, so that pages do not grow with the site. -->
  <xsl:variable name="whole-menu-size" select="200"/>

  <xsl:key name="entries" match="item[@page] | step" use="@page"/>

  <xsl:variable name="navigation" select="document('cocoon:/_theme/navigation')/navigation"/>

  <!-- The items and steps that lead to a page. key() looks only in the document of the current node. -->
  <func:function name="docs:entries">
    <xsl:param name="page"/>
    <xsl:for-each select="$navigation">
      <func:result select="key('entries', $page)"/>
    </xsl:for-each>
  </func:function>

  <!-- The menu that the page names, else one that lists it, else that of its nearest folder, else the first. -->
  <func:function name="docs:menu">
    <xsl:variable name="named" select="$navigation/menu[@id = $meta[@name = 'menu']/@content]"/>
    <xsl:variable name="listing" select="$entries/ancestor::menu"/>
    <xsl:variable name="choices" select="$named | $listing[not($named)] | $navigation/menu[not($named | $listing)]"/>
    <xsl:for-each select="$choices">
      <xsl:sort select="starts-with($path, @folder) * (1 + string-length(@folder))" data-type="number" order="descending"/>
      <xsl:if test="position() = 1">
        <func:result select="."/>
      </xsl:if>
    </xsl:for-each>
    <xsl:if test="not($choices)">
      <func:result select="$choices"/>
    </xsl:if>
  </func:function>

  <xsl:variable name="entries" select="docs:entries($path)"/>
  <xsl:variable name="menu" select="docs:menu()"/>
  <xsl:variable name="own-entries" select="$entries[generate-id(ancestor::menu) = generate-id($menu)]"/>
  <!-- A group that has the address of a page inside it leaves the mark to that page. -->
  <xsl:variable name="whole-page-items" select="$own-entries[self::item][not(contains(@href, '#'))]"/>
  <xsl:variable name="current"
                select="($whole-page-items[not(item/@page = $path and item/@href = @href)] | $own-entries[self::item][not($whole-page-items)])[1]"/>
  <xsl:variable name="trail" select="$current/ancestor-or-self::item"/>
  <xsl:variable name="tab-id" select="$meta[@name = 'tab']/@content | $menu[not($meta[@name = 'tab'])]/@tab"/>
  <xsl:variable name="current-tabs" select="($navigation/tab/descendant-or-self::tab[@id = $tab-id])[last()]/ancestor-or-self::tab"/>

  <xsl:template name="tabs">
    <xsl:if test="$navigation/tab[2] or $navigation/tab/tab">
      <nav class="tabs" aria-label="Sections">
        <ul>
          <xsl:apply-templates select="$navigation/tab" mode="tab"/>
        </ul>
      </nav>
    </xsl:if>
  </xsl:template>

  <xsl:template match="tab" mode="tab">
    <li>
      <a>
        <xsl:attribute name="href"><xsl:apply-templates select="@href" mode="link"/></xsl:attribute>
        <xsl:if test="count(. | $current-tabs) = count($current-tabs)">
          <xsl:attribute name="aria-current">true</xsl:attribute>
        </xsl:if>
        <xsl:value-of select="@label"/>
      </a>
    </li>
  </xsl:template>

  <!-- On a narrow screen it is a popover, which needs no script. -->
  <xsl:template name="menu">
    <nav id="docs-menu" class="menu" popover="auto" aria-label="Pages">
      <xsl:if test="$current-tabs[1]/tab">
        <ul class="subtabs">
          <xsl:apply-templates select="$current-tabs[1]/tab" mode="tab"/>
        </ul>
      </xsl:if>
      <ul>
        <xsl:apply-templates select="$menu/item" mode="menu"/>
      </ul>
    </nav>
  </xsl:template>

  <xsl:template match="item" mode="menu">
    <li>
      <xsl:apply-templates select="." mode="label"/>
    </li>
  </xsl:template>

  <xsl:template match="item[item]" mode="menu">
    <xsl:variable name="around" select="count(. | $trail) = count($trail)"/>
    <li class="group">
      <xsl:choose>
        <xsl:when test="$around or $menu/@size &lt;= $whole-menu-size">
          <xsl:apply-templates select="self::item[@href]" mode="label"/>
          <details>
            <xsl:if test="$around or (parent::menu and ($menu/@size &lt;= $open-menu-size or not(../item[2])))">
              <xsl:attribute name="open">open</xsl:attribute>
            </xsl:if>
            <summary>
              <span><xsl:value-of select="@label"/></span>
            </summary>
            <ul>
              <xsl:apply-templates select="item" mode="menu"/>
            </ul>
          </details>
        </xsl:when>
        <xsl:otherwise>
          <a class="folded">
            <xsl:attribute name="href"><xsl:apply-templates select="@first" mode="link"/></xsl:attribute>
            <xsl:value-of select="@label"/>
          </a>
        </xsl:otherwise>
      </xsl:choose>
    </li>
  </xsl:template>

  <xsl:template match="item" mode="label">
    <span><xsl:value-of select="@label"/></span>
  </xsl:template>

  <xsl:template match="item[@href]" mode="label">
    <a>
      <xsl:attribute name="href"><xsl:apply-templates select="@href" mode="link"/></xsl:attribute>
      <xsl:if test="@page = $path and count(. | $current) = 1">
        <xsl:attribute name="aria-current">page</xsl:attribute>
      </xsl:if>
      <xsl:if test="@external">
        <xsl:attribute name="class">external</xsl:attribute>
      </xsl:if>
      <xsl:if test="@description">
        <xsl:attribute name="title"><xsl:value-of select="@description"/></xsl:attribute>
      </xsl:if>
      <xsl:value-of select="@label"/>
    </a>
  </xsl:template>

  <xsl:template name="breadcrumbs">
    <xsl:if test="$path != 'index.html'">
      <nav class="breadcrumbs" aria-label="Breadcrumbs">
        <ol>
          <li><a href="{$root}index.html">Home</a></li>
          <xsl:apply-templates select="$current-tabs[@href != 'index.html'][not(@label = $trail/@label)]" mode="crumb"/>
          <xsl:apply-templates select="$current/ancestor::item" mode="crumb"/>
          <li aria-current="page"><xsl:value-of select="$current/@label | $title[not($current)]"/></li>
        </ol>
      </nav>
    </xsl:if>
  </xsl:template>

  <xsl:template match="tab | item" mode="crumb">
    <li>
      <a>
        <xsl:attribute name="href"><xsl:apply-templates select="@first | self::tab/@href" mode="link"/></xsl:attribute>
        <xsl:value-of select="@label"/>
      </a>
    </li>
  </xsl:template>

  <xsl:template name="previous-and-next">
    <xsl:variable name="step" select="$own-entries[self::step]"/>
    <xsl:variable name="previous" select="$step/preceding-sibling::*[1]"/>
    <xsl:variable name="next" select="$step/following-sibling::*[1]"/>
    <xsl:if test="$previous | $next">
      <nav class="steps" aria-label="Previous and next page">
        <xsl:for-each select="$previous">
          <a rel="prev">
            <xsl:attribute name="href"><xsl:apply-templates select="@href" mode="link"/></xsl:attribute>
            <small>Previous</small>
            <xsl:value-of select="concat(' ', @label)"/>
          </a>
        </xsl:for-each>
        <xsl:for-each select="$next">
          <a rel="next">
            <xsl:attribute name="href"><xsl:apply-templates select="@href" mode="link"/></xsl:attribute>
            <small>Next</small>
            <xsl:value-of select="concat(' ', @label)"/>
          </a>
        </xsl:for-each>
      </nav>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
