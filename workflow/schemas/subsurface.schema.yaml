$schema: https://json-schema.org/draft/2020-12/schema
description: config/subsurface.yaml
type: object
additionalProperties: false
$defs:
  names: {type: array, uniqueItems: true, items: {type: string}}
  range: {type: array, minItems: 2, maxItems: 2, items: {type: number, minimum: 0}}
properties:
  version: {const: 1}
  series:
    type: object
    propertyNames: {type: string}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [stocks, files, depth_m]
      properties:
        stocks: {$ref: "#/$defs/names"}
        nearby: {$ref: "#/$defs/names"}
        files: {$ref: "#/$defs/names", minItems: 1}
        depth_m: {$ref: "#/$defs/range"}
        months: {type: array, minItems: 1, items: {type: integer, minimum: 1, maximum: 12}}
        missing: {type: array, items: {type: [string, number]}}
        decimal: {enum: [".", ","]}
        where:
          type: object
          additionalProperties: {type: array, minItems: 1, items: {type: [string, number]}}
        knots_northing_km: {$ref: "#/$defs/range"}
        columns:
          type: object
          additionalProperties: false
          required: [temperature]
          dependentRequired: {lat: [lon], lon: [lat], month: [year]}
          properties:
            year: {type: string}
            month: {type: string}
            date: {type: string}
            decimal_year: {type: string}
            lat: {type: string}
            lon: {type: string}
            depth: {type: string}
            temperature: {type: [string, array], minItems: 12, maxItems: 12, items: {type: string}}
