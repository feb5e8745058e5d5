<?xml version="1.0" encoding="UTF-8"?>
<!-- Native controls need nothing beyond the field styling. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:fi="http://apache.org/cocoon/forms/1.0#instance" exclude-result-prefixes="fi">
  <xsl:include href="forms-field-styling.xsl"/>
</xsl:stylesheet>
