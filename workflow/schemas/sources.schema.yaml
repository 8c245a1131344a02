$schema: https://json-schema.org/draft/2020-12/schema
description: config/sources.yaml
type: object
additionalProperties: false
properties:
  version: {const: 1}
  services:
    type: object
    propertyNames: {enum: [sag, ram, ram_md5, ersst, ocean]}
    additionalProperties: {type: string}
  sources:
    type: object
    propertyNames: {type: string, pattern: "^[a-z0-9_]+$"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [provider, licence, url, files]
      dependentRequired: {format: [series], series: [format]}
      properties:
        provider: {type: string}
        licence: {type: string}
        url: {type: string, pattern: "^https?://.+/$"}
        format: {enum: [ram, myers, keith, mgwg, sag, stocksmart]}
        series: {type: array, minItems: 1, items: {type: string}}
        files:
          type: object
          propertyNames: {type: string, pattern: '^(?!.*\.\.)\w[\w./-]*$'}
          additionalProperties: {type: string, pattern: "^[0-9a-f]{64}$"}
