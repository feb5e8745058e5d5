<?xml version="1.0" encoding="UTF-8"?>
<!-- All the styling. It copies the rest of a page, and adds the styles to its head. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:fi="http://apache.org/cocoon/forms/1.0#instance" exclude-result-prefixes="fi">
  <xsl:include href="forms-field-styling.xsl"/>
  <xsl:include href="forms-page-styling.xsl"/>

  <xsl:template match="*[local-name() = 'head']">
    <xsl:element name="{name()}" namespace="{namespace-uri()}">
      <xsl:apply-templates select="@*"/>
      <xsl:apply-templates select="." mode="forms-field"/>
      <xsl:apply-templates select="." mode="forms-page"/>
      <xsl:apply-templates/>
    </xsl:element>
  </xsl:template>
</xsl:stylesheet>
