package dsl

var ParseExpression = parseExpression
