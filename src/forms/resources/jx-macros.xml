<?xml version="1.0" encoding="UTF-8"?>
<!-- The ft: elements as jx macros. Inside them, a template sees form, widget, repeater and repeaterLoop. -->
<jx:template xmlns:jx="http://apache.org/cocoon/templates/jx/1.0"
  xmlns:ft="http://apache.org/cocoon/forms/1.0#template"
  xmlns:fi="http://apache.org/cocoon/forms/1.0#instance">
  <jx:macro name="form-template" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <jx:set var="form" value="${CocoonFormsInstance}"/>
    <jx:set var="widget" value="${form}"/>
    <jx:set var="formsClasses" value="${CocoonFormsMacros.classes()}"/>
    <jx:set var="formsContent"><jx:evalBody/></jx:set>
    ${CocoonFormsMacros.form(form, macro.arguments, formsContent)}
  </jx:macro>

  <!-- These break their lines inside tags, so that no white space reaches the page. -->
  <jx:macro name="widget" targetNamespace="http://apache.org/cocoon/forms/1.0#template"
    ><jx:set var="formsContent"><jx:evalBody/></jx:set
    ><jx:out value="${CocoonFormsMacros.fragment('widget', widget, macro.arguments, formsContent)}"/></jx:macro>

  <jx:macro name="widget-label" targetNamespace="http://apache.org/cocoon/forms/1.0#template"
    ><jx:out value="${CocoonFormsMacros.fragment('widget-label', widget, macro.arguments)}"/></jx:macro>

  <jx:macro name="repeater-widget-label" targetNamespace="http://apache.org/cocoon/forms/1.0#template"
    ><jx:out value="${CocoonFormsMacros.fragment('repeater-widget-label', widget, macro.arguments)}"/></jx:macro>

  <jx:macro name="repeater-size" targetNamespace="http://apache.org/cocoon/forms/1.0#template"
    ><jx:out value="${CocoonFormsMacros.fragment('repeater-size', widget, macro.arguments)}"/></jx:macro>

  <jx:macro name="validation-error" targetNamespace="http://apache.org/cocoon/forms/1.0#template"
    ><jx:out value="${CocoonFormsMacros.fragment('validation-error', widget, macro.arguments)}"/></jx:macro>

  <jx:macro name="continuation-id" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <fi:continuation-id>${cocoon.continuation.id}</fi:continuation-id>
  </jx:macro>

  <jx:macro name="group" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <jx:set var="widget" value="${CocoonFormsMacros.named(widget, macro.arguments)}"/>
    <jx:if test="${widget.combinedState != 'invisible'}"><jx:evalBody/></jx:if>
  </jx:macro>

  <jx:macro name="struct" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <ft:group id="${macro.arguments.id}"><jx:evalBody/></ft:group>
  </jx:macro>

  <jx:macro name="union" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <ft:group id="${macro.arguments.id}"><jx:evalBody/></ft:group>
  </jx:macro>

  <jx:macro name="choice" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <ft:group id="${macro.arguments.id}"><jx:evalBody/></ft:group>
  </jx:macro>

  <jx:macro name="aggregate-widget" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <ft:group id="${macro.arguments.id}"><jx:evalBody/></ft:group>
  </jx:macro>

  <jx:macro name="repeater" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <ft:group id="${macro.arguments.id}">
      <jx:set var="repeater" value="${CocoonFormsMacros.repeater(widget)}"/>
      <jx:evalBody/>
    </ft:group>
  </jx:macro>

  <jx:macro name="repeater-rows" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <jx:forEach begin="0" end="${repeater.size - 1}" varStatus="repeaterLoop">
      <jx:set var="widget" value="${repeater.getRow(repeaterLoop.index)}"/>
      <jx:if test="${widget.combinedState != 'invisible'}"><jx:evalBody/></jx:if>
    </jx:forEach>
  </jx:macro>

  <jx:macro name="repeater-widget" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <ft:repeater id="${macro.arguments.id}"><ft:repeater-rows><jx:evalBody/></ft:repeater-rows></ft:repeater>
  </jx:macro>

  <jx:macro name="case" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <jx:if test="${CocoonFormsMacros.same(widget.value, macro.arguments.id)}"><jx:evalBody/></jx:if>
  </jx:macro>

  <jx:macro name="choose" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <jx:set var="formsChosen" value="${widget.find(macro.arguments.path).value}"/>
    <jx:evalBody/>
  </jx:macro>

  <jx:macro name="when" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <jx:if test="${CocoonFormsMacros.same(formsChosen, macro.arguments.value)}"><jx:evalBody/></jx:if>
  </jx:macro>

  <jx:macro name="class" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <jx:out value="${formsClasses.define(macro.arguments.id, macro.body)}"/>
  </jx:macro>

  <jx:macro name="new" targetNamespace="http://apache.org/cocoon/forms/1.0#template">
    <jx:eval select="${formsClasses.find(macro.arguments.id)}"/>
  </jx:macro>
</jx:template>
