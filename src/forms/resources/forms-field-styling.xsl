<?xml version="1.0" encoding="UTF-8"?>
<!-- The form, and what stands around each control. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:fi="http://apache.org/cocoon/forms/1.0#instance" exclude-result-prefixes="fi">
  <xsl:include href="controls.xsl"/>
  <xsl:include href="field-look.xsl"/>

  <xsl:param name="resources-uri"/>

  <xsl:key name="forms-widget" match="fi:*[@state]" use="@id"/>
  <xsl:key name="forms-labelled" match="fi:widget-label" use="@for"/>
  <xsl:key name="forms-labelled" match="label[@for]" use="substring-before(@for, ':input')"/>

  <xsl:template match="@* | node()" priority="-1">
    <xsl:copy><xsl:apply-templates select="@* | node()"/></xsl:copy>
  </xsl:template>

  <!-- Without its namespace nodes, so that no declaration of fi or jx reaches the page. -->
  <xsl:template match="*" priority="-0.9">
    <xsl:element name="{name()}" namespace="{namespace-uri()}"><xsl:apply-templates select="@* | node()"/></xsl:element>
  </xsl:template>

  <xsl:template match="*" mode="forms-field" priority="-1"/>

  <xsl:template match="fi:form-template | fi:form">
    <form method="post" novalidate="novalidate" accept-charset="UTF-8">
      <xsl:copy-of select="@*[not(name() = 'ajax' or name() = 'dojoType')]"/>
      <xsl:attribute name="class"><xsl:value-of select="normalize-space(concat('forms ', @class))"/></xsl:attribute>
      <xsl:if test="fi:form-state/@uploads"><xsl:attribute name="enctype">multipart/form-data</xsl:attribute></xsl:if>
      <!-- Enter presses a form's first button, which might otherwise remove a row. -->
      <xsl:for-each select="(.//fi:action[@submit and @state = 'active'] | .//input[@type = 'submit'] | .//button[@type = 'submit'])[1]">
        <button type="submit" class="forms-unseen" tabindex="-1" aria-hidden="true">
          <xsl:copy-of select="@name | @value"/>
          <xsl:if test="self::fi:action"><xsl:attribute name="name"><xsl:value-of select="@id"/></xsl:attribute></xsl:if>
        </button>
      </xsl:for-each>
      <xsl:if test="not(.//fi:validation-errors)"><xsl:apply-templates select="fi:form-state" mode="forms-summary"/></xsl:if>
      <xsl:apply-templates/>
      <xsl:if test="self::fi:form and not(.//fi:action[@submit])"><button type="submit">Submit</button></xsl:if>
    </form>
  </xsl:template>

  <xsl:template match="fi:validation-errors">
    <xsl:apply-templates select="//fi:form-state" mode="forms-summary"/>
  </xsl:template>

  <xsl:template match="fi:form-state" mode="forms-summary">
    <xsl:if test="fi:problem">
      <div class="forms-summary" role="alert">
        <ul>
          <xsl:for-each select="fi:problem">
            <li>
              <xsl:if test="fi:label">
                <a>
                  <xsl:if test="key('forms-widget', @id)"><xsl:attribute name="href">#<xsl:value-of select="@id"/></xsl:attribute></xsl:if>
                  <xsl:value-of select="normalize-space(fi:label)"/>
                </a>
                <xsl:text> </xsl:text>
              </xsl:if>
              <xsl:apply-templates select="fi:message" mode="forms-words"/>
            </li>
          </xsl:for-each>
        </ul>
      </div>
    </xsl:if>
  </xsl:template>

  <!-- A built-in message that no i18n stage has translated by now shows its English. -->
  <xsl:template match="*" mode="forms-words" xmlns:i18n="http://apache.org/cocoon/i18n/2.1">
    <xsl:variable name="english" select="(i18n:text | i18n:translate/i18n:text)[@i18n:key and . != @i18n:key and . != '']"/>
    <xsl:choose>
      <xsl:when test="$english and count(node()) = 1"><xsl:value-of select="$english"/></xsl:when>
      <xsl:otherwise><xsl:apply-templates/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="fi:form-state | fi:placeholder | fi:styling | fi:repeater-size"/>

  <xsl:template match="fi:continuation-id">
    <input type="hidden" name="continuation-id" value="{.}"/>
  </xsl:template>

  <xsl:template match="fi:field | fi:aggregatefield | fi:multivaluefield | fi:booleanfield | fi:upload | fi:output">
    <span id="{@id}" class="forms-widget forms-{local-name()}">
      <xsl:choose>
        <xsl:when test="self::fi:output or @state = 'output' or fi:styling/@type = 'output'">
          <span class="forms-value"><xsl:apply-templates select="." mode="forms-output"/></span>
          <!-- An active box or list that sends nothing counts as cleared. -->
          <xsl:apply-templates select="(self::fi:booleanfield | self::fi:multivaluefield)[@state = 'active']" mode="forms-hidden"/>
        </xsl:when>
        <xsl:otherwise>
          <xsl:apply-templates select="." mode="forms-control"/>
          <xsl:if test="@state = 'active' and (fi:styling/@submit-on-change = 'true' or (@listening and not(fi:styling/@submit-on-change)))">
            <xsl:call-template name="forms-update"/>
          </xsl:if>
        </xsl:otherwise>
      </xsl:choose>
      <xsl:apply-templates select="fi:validation-message"/>
      <xsl:for-each select="fi:hint">
        <span class="forms-hint" id="{../@id}:hint"><xsl:apply-templates/></span>
      </xsl:for-each>
      <xsl:for-each select="fi:help">
        <details class="forms-help"><summary>Help</summary><xsl:apply-templates/></details>
      </xsl:for-each>
    </span>
  </xsl:template>

  <xsl:template match="fi:*[fi:styling/@type = 'hidden']" priority="1">
    <xsl:apply-templates select="." mode="forms-hidden"/>
  </xsl:template>

  <xsl:template match="fi:*" mode="forms-hidden">
    <input type="hidden" id="{@id}" name="{@id}" value="{fi:value}"/>
  </xsl:template>

  <xsl:template match="fi:booleanfield | fi:multivaluefield" mode="forms-hidden">
    <xsl:variable name="name" select="@id"/>
    <xsl:for-each select="@true-value[../fi:value = 'true'] | fi:values/fi:value">
      <input type="hidden" name="{$name}" value="{.}"/>
    </xsl:for-each>
  </xsl:template>

  <!-- A button that sends the form without finishing it. Where scripts run, a change presses it instead. -->
  <xsl:template name="forms-update">
    <button type="submit" class="forms-update" name="forms_submit_id" value="{@id}">Update</button>
  </xsl:template>

  <xsl:template match="fi:validation-message">
    <span class="forms-error">
      <xsl:if test="../@state"><xsl:attribute name="id"><xsl:value-of select="../@id"/>:error</xsl:attribute></xsl:if>
      <xsl:apply-templates select="." mode="forms-words"/>
    </span>
  </xsl:template>

  <xsl:template match="fi:validation-error"><xsl:apply-templates/></xsl:template>

  <xsl:template match="fi:messages">
    <xsl:if test="fi:message">
      <div id="{@id}" class="forms-messages" role="alert">
        <xsl:for-each select="fi:message"><p><xsl:apply-templates select="." mode="forms-words"/></p></xsl:for-each>
      </div>
    </xsl:if>
  </xsl:template>

  <xsl:template match="fi:widget-label">
    <xsl:variable name="widget" select="key('forms-widget', @for)[1]"/>
    <xsl:choose>
      <xsl:when test="$widget and not(ancestor::label)"><xsl:apply-templates select="$widget" mode="label"/></xsl:when>
      <xsl:otherwise><xsl:apply-templates/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="fi:*" mode="label">
    <xsl:if test="fi:label">
      <label class="forms-label" for="{@id}:input">
        <xsl:apply-templates select="fi:label/node()"/>
        <xsl:if test="@required = 'true' and @state = 'active'"><span class="forms-required" aria-hidden="true">&#160;*</span></xsl:if>
      </label>
    </xsl:if>
  </xsl:template>

  <xsl:template match="fi:*" mode="forms-output">
    <xsl:for-each select="fi:value | fi:values/fi:value">
      <xsl:variable name="item" select="ancestor::fi:*[@id][1]/fi:selection-list/fi:item[@value = current()]"/>
      <xsl:if test="position() > 1">, </xsl:if>
      <xsl:apply-templates select="$item[1]/fi:label/node() | text()[not($item)]"/>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="fi:booleanfield" mode="forms-output">
    <input type="checkbox" id="{@id}:input" disabled="disabled">
      <xsl:call-template name="forms-name"/>
      <xsl:if test="fi:value = 'true'"><xsl:attribute name="checked">checked</xsl:attribute></xsl:if>
    </input>
  </xsl:template>

  <xsl:template match="fi:action">
    <button type="submit" id="{@id}" name="{@id}" value="true">
      <xsl:if test="@state != 'active'"><xsl:attribute name="disabled">disabled</xsl:attribute></xsl:if>
      <xsl:for-each select="fi:hint"><xsl:attribute name="title"><xsl:value-of select="normalize-space()"/></xsl:attribute></xsl:for-each>
      <xsl:copy-of select="fi:styling/@*[not(contains(' type src alt value border submit-on-change ', concat(' ', name(), ' ')))]"/>
      <xsl:attribute name="class">
        <xsl:text>forms-action</xsl:text>
        <xsl:if test="@submit"> forms-submit</xsl:if>
        <xsl:for-each select="fi:styling/@type"> forms-<xsl:value-of select="."/></xsl:for-each>
        <xsl:for-each select="fi:styling/@class"><xsl:value-of select="concat(' ', .)"/></xsl:for-each>
      </xsl:attribute>
      <xsl:variable name="words" select="(fi:styling/@alt | fi:styling/@value | fi:label | @id)[last()]"/>
      <xsl:choose>
        <xsl:when test="fi:styling/@src"><img src="{fi:styling/@src}" alt="{normalize-space($words)}"/></xsl:when>
        <xsl:when test="$words/self::fi:label"><xsl:apply-templates select="fi:label/node()"/></xsl:when>
        <xsl:otherwise><xsl:value-of select="$words"/></xsl:otherwise>
      </xsl:choose>
    </button>
  </xsl:template>
</xsl:stylesheet>
