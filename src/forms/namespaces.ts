export const FD = 'http://apache.org/cocoon/forms/1.0#definition';
export const FB = 'http://apache.org/cocoon/forms/1.0#binding';
export const FT = 'http://apache.org/cocoon/forms/1.0#template';
export const FI = 'http://apache.org/cocoon/forms/1.0#instance';
export const I18N = 'http://apache.org/cocoon/i18n/2.1';
