<?xml version="1.0" encoding="UTF-8"?>
<!-- Groups: the four layouts, fieldsets, tabs and choices. Tabs are radio buttons, so they need no script. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:fi="http://apache.org/cocoon/forms/1.0#instance" exclude-result-prefixes="fi">
  <xsl:include href="page-look.xsl"/>

  <xsl:template match="*" mode="forms-page" priority="-1"/>

  <xsl:template match="fi:group | fi:struct | fi:union | fi:choice">
    <div class="forms-group">
      <xsl:copy-of select="@id | fi:styling/@style | fi:styling/@title"/>
      <xsl:for-each select="fi:styling/@class"><xsl:attribute name="class">forms-group <xsl:value-of select="."/></xsl:attribute></xsl:for-each>
      <xsl:apply-templates select="fi:validation-message | fi:items | fi:widgets"/>
    </div>
  </xsl:template>

  <xsl:template match="fi:group[fi:styling/@type = 'fieldset' or (fi:widgets and fi:label)]" priority="1">
    <fieldset class="forms-group forms-fieldset">
      <xsl:copy-of select="@id | fi:styling/@style | fi:styling/@title"/>
      <xsl:for-each select="fi:label"><legend><xsl:apply-templates/></legend></xsl:for-each>
      <xsl:apply-templates select="fi:validation-message | fi:items | fi:widgets"/>
    </fieldset>
  </xsl:template>

  <xsl:template match="fi:items | fi:widgets">
    <div class="forms-column">
      <xsl:for-each select="../fi:styling/@layout"><xsl:attribute name="class">forms-<xsl:value-of select="."/></xsl:attribute></xsl:for-each>
      <xsl:apply-templates select="*" mode="forms-item"/>
    </div>
  </xsl:template>

  <xsl:template match="fi:*[fi:styling/@type = 'hidden'] | *" mode="forms-item">
    <xsl:apply-templates select="."/>
  </xsl:template>

  <xsl:template match="fi:field | fi:aggregatefield | fi:multivaluefield | fi:booleanfield | fi:upload | fi:output" mode="forms-item">
    <div class="forms-item">
      <!-- A box has its label after it. -->
      <xsl:if test="not(self::fi:booleanfield) or @state = 'output' or fi:styling/@type = 'output'">
        <xsl:apply-templates select="." mode="label"/>
      </xsl:if>
      <xsl:apply-templates select="."/>
    </div>
  </xsl:template>

  <!-- A whole repeater, where the template does not lay out its rows. -->
  <xsl:template match="fi:repeater">
    <xsl:variable name="rows" select="fi:widgets/fi:repeater-row"/>
    <div id="{@id}" class="forms-group forms-repeater">
      <xsl:if test="$rows">
        <table>
          <xsl:for-each select="fi:label"><caption><xsl:apply-templates/></caption></xsl:for-each>
          <tr>
            <xsl:for-each select="$rows[1]/fi:widgets/*">
              <xsl:choose>
                <xsl:when test="fi:label and not(self::fi:action)"><th scope="col"><xsl:apply-templates select="fi:label/node()"/></th></xsl:when>
                <xsl:otherwise><td/></xsl:otherwise>
              </xsl:choose>
            </xsl:for-each>
          </tr>
          <xsl:for-each select="$rows">
            <tr><xsl:for-each select="fi:widgets/*"><td><xsl:apply-templates select="."/></td></xsl:for-each></tr>
          </xsl:for-each>
        </table>
      </xsl:if>
      <xsl:apply-templates select="fi:validation-message"/>
    </div>
  </xsl:template>

  <xsl:template match="fi:group[fi:styling/@type = 'tabs' or fi:styling/@type = 'choice']" priority="2">
    <xsl:variable name="panels" select="fi:items/*[not(self::fi:placeholder)]"/>
    <xsl:variable name="own">forms_panel_<xsl:number level="any" count="fi:group[fi:styling/@type = 'tabs' or fi:styling/@type = 'choice']"/></xsl:variable>
    <xsl:variable name="state" select="fi:state/fi:*[@state]"/>
    <xsl:variable name="name"><xsl:value-of select="$state/@id"/><xsl:if test="not($state)"><xsl:value-of select="$own"/></xsl:if></xsl:variable>
    <xsl:variable name="index" select="$state/fi:value | ancestor::*/fi:form-state/fi:panel[@name = $name]/@value"/>
    <xsl:variable name="last" select="$panels[position() - 1 = $index]"/>
    <xsl:variable name="faulty" select="$panels[.//fi:validation-message]"/>
    <!-- The panel that was open stays so, unless only others have errors. -->
    <xsl:variable name="kept" select="$last[not($faulty) or .//fi:validation-message]"/>
    <xsl:variable name="open" select="generate-id($kept | $faulty[not($kept)] | $panels[not($kept or $faulty)])"/>
    <xsl:variable name="tabs" select="fi:styling/@type = 'tabs'"/>
    <div class="forms-group forms-{fi:styling/@type}" role="group">
      <xsl:copy-of select="fi:styling/@style"/>
      <xsl:for-each select="fi:label"><xsl:attribute name="aria-label"><xsl:value-of select="normalize-space()"/></xsl:attribute></xsl:for-each>
      <xsl:if test="not($tabs)">
        <div class="forms-chooser">
          <label class="forms-label" for="{$own}"><xsl:apply-templates select="fi:label/node()"/><xsl:if test="not(fi:label)">Show</xsl:if></label>
          <select id="{$own}" name="{$name}">
            <xsl:for-each select="$panels">
              <option value="{position() - 1}">
                <xsl:if test="generate-id() = $open"><xsl:attribute name="selected">selected</xsl:attribute></xsl:if>
                <xsl:call-template name="forms-panel-title"/>
              </option>
            </xsl:for-each>
          </select>
        </div>
      </xsl:if>
      <xsl:for-each select="$panels">
        <xsl:variable name="control"><xsl:value-of select="$own"/><xsl:if test="$tabs">:<xsl:value-of select="position()"/></xsl:if></xsl:variable>
        <xsl:if test="$tabs">
          <input type="radio" class="forms-unseen" id="{$control}" name="{$name}" value="{position() - 1}">
            <xsl:if test="generate-id() = $open"><xsl:attribute name="checked">checked</xsl:attribute></xsl:if>
            <xsl:for-each select="@formsOnShow"><xsl:attribute name="onchange"><xsl:value-of select="."/></xsl:attribute></xsl:for-each>
          </input>
          <label class="forms-tab" for="{$control}"><xsl:call-template name="forms-panel-title"/></label>
        </xsl:if>
        <div class="forms-panel" data-control="{$control}" data-index="{position() - 1}"><xsl:apply-templates select="."/></div>
      </xsl:for-each>
    </div>
  </xsl:template>

  <xsl:template name="forms-panel-title">
    <xsl:apply-templates select="fi:label/node()"/>
    <xsl:if test="not(fi:label)"><xsl:value-of select="position()"/></xsl:if>
    <xsl:if test=".//fi:validation-message"> (!)</xsl:if>
  </xsl:template>
</xsl:stylesheet>
