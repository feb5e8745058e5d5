<?xml version="1.0" encoding="UTF-8"?>
<!-- The native control for each kind of field. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:fi="http://apache.org/cocoon/forms/1.0#instance" exclude-result-prefixes="fi">
  <!-- The accessible name of a control that has no label on the page. -->
  <xsl:template name="forms-name">
    <xsl:param name="always" select="false()"/>
    <xsl:variable name="laid-out" select="parent::fi:items or parent::fi:widgets[not(parent::fi:repeater-row)]"/>
    <xsl:if test="$always or not(ancestor::label or (fi:label and ($laid-out or key('forms-labelled', @id))))">
      <xsl:attribute name="aria-label"><xsl:value-of select="normalize-space((@id | fi:label)[last()])"/></xsl:attribute>
    </xsl:if>
  </xsl:template>

  <xsl:template name="forms-described">
    <xsl:if test="fi:validation-message or fi:hint">
      <xsl:attribute name="aria-describedby">
        <xsl:for-each select="fi:validation-message"><xsl:value-of select="concat(../@id, ':error')"/></xsl:for-each>
        <xsl:for-each select="fi:hint"><xsl:value-of select="concat(' ', ../@id, ':hint')"/></xsl:for-each>
      </xsl:attribute>
    </xsl:if>
  </xsl:template>

  <!-- What every control has. The attributes of fi:styling that are not ours pass on. -->
  <xsl:template name="forms-attributes">
    <xsl:attribute name="name"><xsl:value-of select="@id"/></xsl:attribute>
    <xsl:if test="@state = 'disabled'"><xsl:attribute name="disabled">disabled</xsl:attribute></xsl:if>
    <xsl:if test="fi:validation-message"><xsl:attribute name="aria-invalid">true</xsl:attribute></xsl:if>
    <xsl:copy-of select="fi:styling/@*[not(contains(' type list-type listbox-size list-orientation submit-on-change dojoType ', concat(' ', name(), ' ')))]"/>
  </xsl:template>

  <xsl:template name="forms-single">
    <xsl:attribute name="id"><xsl:value-of select="@id"/>:input</xsl:attribute>
    <xsl:if test="@required = 'true'"><xsl:attribute name="required">required</xsl:attribute></xsl:if>
    <xsl:call-template name="forms-name"/>
    <xsl:call-template name="forms-described"/>
    <xsl:call-template name="forms-attributes"/>
  </xsl:template>

  <xsl:template match="fi:*" mode="forms-control" priority="-1">
    <xsl:variable name="type" select="fi:datatype/@type"/>
    <xsl:variable name="pattern" select="fi:datatype/fi:convertor/@pattern"/>
    <input type="text">
      <xsl:choose>
        <xsl:when test="fi:styling/@type"><xsl:copy-of select="fi:styling/@type"/></xsl:when>
        <!-- A date control would drop text that it cannot show. -->
        <xsl:when test="$pattern = 'yyyy-MM-dd' and (not(fi:value) or (not(fi:datatype/@unreadable) and translate(fi:value, '123456789', '000000000') = '0000-00-00'))">
          <xsl:attribute name="type">date</xsl:attribute>
        </xsl:when>
        <xsl:when test="$pattern"><xsl:attribute name="placeholder"><xsl:value-of select="$pattern"/></xsl:attribute></xsl:when>
      </xsl:choose>
      <xsl:if test="$type != 'string'"><xsl:attribute name="class">forms-short</xsl:attribute></xsl:if>
      <xsl:call-template name="forms-single"/>
      <xsl:attribute name="value"><xsl:value-of select="fi:value"/></xsl:attribute>
    </input>
  </xsl:template>

  <!-- A one-line control would drop the line breaks of a value. -->
  <xsl:template match="fi:field[fi:styling/@type = 'textarea' or fi:styling/@type = 'htmlarea' or contains(fi:value, '&#10;')]" mode="forms-control">
    <textarea rows="4">
      <xsl:call-template name="forms-single"/>
      <!-- Browsers skip a line break that comes first. -->
      <xsl:if test="starts-with(fi:value, '&#10;')"><xsl:text>&#10;</xsl:text></xsl:if>
      <xsl:value-of select="fi:value"/>
    </textarea>
  </xsl:template>

  <xsl:template match="fi:booleanfield" mode="forms-control">
    <input type="checkbox" value="{@true-value}">
      <xsl:call-template name="forms-single"/>
      <xsl:if test="fi:value = 'true'"><xsl:attribute name="checked">checked</xsl:attribute></xsl:if>
    </input>
    <xsl:if test="parent::fi:items or parent::fi:widgets[not(parent::fi:repeater-row)]"><xsl:apply-templates select="." mode="label"/></xsl:if>
  </xsl:template>

  <xsl:template match="fi:upload" mode="forms-control">
    <xsl:choose>
      <xsl:when test="fi:value">
        <span class="forms-value"><xsl:value-of select="fi:value"/></span>
        <xsl:if test="@state = 'active'"><button type="submit" name="forms_submit_id" value="{@id}">Remove</button></xsl:if>
      </xsl:when>
      <xsl:otherwise>
        <input type="file">
          <xsl:for-each select="@mime-types"><xsl:attribute name="accept"><xsl:value-of select="."/></xsl:attribute></xsl:for-each>
          <xsl:call-template name="forms-single"/>
        </input>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- Free values: one box for each, and one more. -->
  <xsl:template match="fi:multivaluefield" mode="forms-control">
    <xsl:variable name="widget" select="."/>
    <span class="forms-options">
      <xsl:for-each select="fi:values/fi:value">
        <input type="text" value="{.}" aria-label="{normalize-space(($widget/@id | $widget/fi:label)[last()])} {position()}">
          <xsl:for-each select="$widget"><xsl:call-template name="forms-attributes"/></xsl:for-each>
        </input>
      </xsl:for-each>
      <input type="text"><xsl:call-template name="forms-single"/></input>
    </span>
    <xsl:if test="@state = 'active'"><button type="submit" name="forms_submit_id" value="{@id}">Add another</button></xsl:if>
  </xsl:template>

  <xsl:template match="fi:*[fi:selection-list]" mode="forms-control" priority="1">
    <xsl:variable name="widget" select="."/>
    <xsl:variable name="chosen" select="fi:value | fi:values/fi:value"/>
    <xsl:variable name="items" select="fi:selection-list/fi:item"/>
    <!-- A value that the list lacks is offered too, so that showing a form does not change it. -->
    <xsl:variable name="options" select="$chosen[not(. = $items/@value)] | $items/@value"/>
    <xsl:variable name="kind" select="string(fi:styling/@list-type)"/>
    <xsl:choose>
      <xsl:when test="$kind = 'radio' or (self::fi:multivaluefield and $kind != 'listbox')">
        <span role="group" class="forms-options">
          <xsl:if test="fi:styling/@list-orientation = 'horizontal'"><xsl:attribute name="class">forms-options forms-across</xsl:attribute></xsl:if>
          <xsl:call-template name="forms-name"><xsl:with-param name="always" select="true()"/></xsl:call-template>
          <xsl:call-template name="forms-described"/>
          <xsl:for-each select="$options">
            <label>
              <input type="radio" value="{.}">
                <xsl:if test="$widget/self::fi:multivaluefield"><xsl:attribute name="type">checkbox</xsl:attribute></xsl:if>
                <xsl:if test=". = $chosen or (. = '' and not($chosen))"><xsl:attribute name="checked">checked</xsl:attribute></xsl:if>
                <xsl:for-each select="$widget"><xsl:call-template name="forms-attributes"/></xsl:for-each>
              </input>
              <span><xsl:apply-templates select="parent::fi:item/fi:label/node() | text()"/></span>
            </label>
          </xsl:for-each>
        </span>
      </xsl:when>
      <xsl:otherwise>
        <select>
          <xsl:if test="self::fi:multivaluefield"><xsl:attribute name="multiple">multiple</xsl:attribute></xsl:if>
          <xsl:if test="$kind = 'listbox'"><xsl:attribute name="size">5</xsl:attribute></xsl:if>
          <xsl:for-each select="fi:styling/@listbox-size"><xsl:attribute name="size"><xsl:value-of select="."/></xsl:attribute></xsl:for-each>
          <xsl:call-template name="forms-single"/>
          <xsl:if test="not($chosen or $kind = 'listbox' or $items/@value = '')"><option value=""/></xsl:if>
          <xsl:for-each select="$options">
            <option value="{.}">
              <xsl:if test=". = $chosen or (. = '' and not($chosen))"><xsl:attribute name="selected">selected</xsl:attribute></xsl:if>
              <xsl:apply-templates select="parent::fi:item/fi:label/node() | text()"/>
            </option>
          </xsl:for-each>
        </select>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
