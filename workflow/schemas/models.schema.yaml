$schema: https://json-schema.org/draft/2020-12/schema
description: config/models.yaml
type: object
additionalProperties: false
$defs:
  ladder:
    type: object
    additionalProperties: false
    required: [mixed, tests, bayesian]
    properties:
      mixed: {$ref: "#/$defs/names"}
      tests:
        type: array
        items: {$ref: "#/$defs/names", minItems: 2, maxItems: 2}
      bayesian: {$ref: "#/$defs/names"}
      final: {type: string}
  degree: {enum: [none, linear, quadratic]}
  names: {type: array, uniqueItems: true, items: {type: string}}
  scale: {type: number, exclusiveMinimum: 0}
  scales: {type: array, minItems: 3, maxItems: 3, items: {$ref: "#/$defs/scale"}}
properties:
  version: {const: 1}
  models:
    type: object
    propertyNames: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9._-]*$"}
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        curve: {} # One of gadid.models.curves.model_curves(), which schema_of fills in.
        alpha_temperature: {enum: [none, linear, quadratic, inverse]}
        beta_temperature: {$ref: "#/$defs/degree"}
        habitat: {$ref: "#/$defs/degree"}
        random_slopes: {type: boolean}
        correlated: {type: boolean}
        variance: {enum: [common, stock]}
        lagged_survival: {type: boolean}
        residuals: {enum: [independent, ar1, ar1_by_stock]}
        drift: {type: boolean}
        shared_years: {type: boolean}
        stocks: {enum: [all, low_autocorrelation]}
        beta_distribution: {enum: [lognormal, normal]}
  ladders:
    type: object
    additionalProperties: {$ref: "#/$defs/ladder", required: [final]}
  own_ladder: {$ref: "#/$defs/ladder"}
  priors:
    type: object
    additionalProperties: false
    properties:
      alpha_mean: {$ref: "#/$defs/scales"}
      alpha_spread: {$ref: "#/$defs/scales"}
      log_beta_mean: {$ref: "#/$defs/scales"}
      log_beta_spread: {$ref: "#/$defs/scale"}
      log_beta_temperature: {type: array, minItems: 2, maxItems: 2, items: {$ref: "#/$defs/scale"}}
      normal_beta_mean: {$ref: "#/$defs/scales"}
      normal_beta_spread: {$ref: "#/$defs/scale"}
      alpha_term: {$ref: "#/$defs/scale"}
      log_beta_term: {$ref: "#/$defs/scale"}
      covariate: {$ref: "#/$defs/scale"}
      lagged_survival: {$ref: "#/$defs/scale"}
      ar1: {$ref: "#/$defs/scale"}
      drift: {$ref: "#/$defs/scale"}
      shared_years: {$ref: "#/$defs/scale"}
      sigma: {$ref: "#/$defs/scale"}
      plankton:
        type: object
        propertyNames: {enum: [a0, a1, log_b, c, sigma]}
        additionalProperties: {$ref: "#/$defs/scale"}
      barents:
        type: object
        propertyNames:
          enum: [log_productivity, temperature, process_sd, density, predation, first_log_numbers,
            first_log_effort, effort_sd, log_selectivity, log_catchability, year_effect_sd,
            error_sd_median, error_sd]
        additionalProperties: {$ref: "#/$defs/scale"}
