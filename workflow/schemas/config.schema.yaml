$schema: https://json-schema.org/draft/2020-12/schema
description: The workflow's configuration. Each experiment takes exactly the keys that it requires.
type: object
additionalProperties: false
required: [version, output, jobs]

$defs:
  count: {type: integer, minimum: 1, maximum: 1000000000000}
  positive: {type: number, exclusiveMinimum: 0}
  number: {type: number}
  counts: {type: array, minItems: 1, items: {$ref: "#/$defs/count"}}
  positives: {type: array, minItems: 1, items: {$ref: "#/$defs/positive"}}
  numbers: {type: array, minItems: 1, items: {$ref: "#/$defs/number"}}
  settings:  # a name has one meaning wherever it stands
    type: object
    properties:
      seed: {type: integer, minimum: 0}
      euler: {type: array, items: {$ref: "#/$defs/counts", minItems: 2, maxItems: 2}}
      tickers: {type: array, minItems: 1, items: {type: string}}
      correlation: {type: array, items: {$ref: "#/$defs/numbers"}}
    patternProperties:
      ^(samples|trials|paper_trials|repeats|dates|most_steps)$:
        $ref: "#/$defs/count"
      ^(steps|wiener)$:
        $ref: "#/$defs/counts"
      ^(maturity|horizon|strike|open|lower|mean_close|truncation|spot|barrier|volatility)$:
        $ref: "#/$defs/positive"
      ^(volatilities|brownian_volatilities|strike_over_spot)$:
        $ref: "#/$defs/positives"
      ^(rate|speed|level)$:
        $ref: "#/$defs/number"

properties:
  version: {const: 1}
  output: {type: string}
  jobs: {$ref: "#/$defs/count"}
  calvin_table1:
    $ref: "#/$defs/settings"
    required: &calvin_table1 [seed, samples, steps]
    propertyNames: {enum: *calvin_table1}
  calvin_samplers:
    $ref: "#/$defs/settings"
    required: &calvin_samplers [seed, model, maturity, steps, samples, most_steps]
    propertyNames: {enum: *calvin_samplers}
    properties:
      model:
        $ref: "#/$defs/settings"
        required: &calvin_samplers_model [spot, rate, volatility]
        propertyNames: {enum: *calvin_samplers_model}
  chen_huang_table1:
    $ref: "#/$defs/settings"
    required: &chen_huang_table1 [seed, model, contract, trials, wiener, euler]
    propertyNames: {enum: *chen_huang_table1}
    properties:
      model:
        $ref: "#/$defs/settings"
        required: &chen_huang_table1_model [spot, rate, volatility]
        propertyNames: {enum: *chen_huang_table1_model}
      contract:
        $ref: "#/$defs/settings"
        required: &chen_huang_table1_contract [maturity]
        propertyNames: {enum: *chen_huang_table1_contract}
  chen_huang_table2:
    $ref: "#/$defs/settings"
    required: &chen_huang_table2 [seed, model, contract, trials, wiener, euler]
    propertyNames: {enum: *chen_huang_table2}
    properties:
      model:
        $ref: "#/$defs/settings"
        required: &chen_huang_table2_model [spot, rate, volatility]
        propertyNames: {enum: *chen_huang_table2_model}
      contract:
        $ref: "#/$defs/settings"
        required: &chen_huang_table2_contract [maturity, strike, barrier]
        propertyNames: {enum: *chen_huang_table2_contract}
  chen_huang_table3:
    $ref: "#/$defs/settings"
    required: &chen_huang_table3 [seed, model, contract, truncation, trials, wiener, euler]
    propertyNames: {enum: *chen_huang_table3}
    properties:
      model:
        $ref: "#/$defs/settings"
        required: &chen_huang_table3_model [spot, speed, level, volatility, rate]
        propertyNames: {enum: *chen_huang_table3_model}
      contract:
        $ref: "#/$defs/settings"
        required: &chen_huang_table3_contract [maturity]
        propertyNames: {enum: *chen_huang_table3_contract}
  chen_huang_rates:
    $ref: "#/$defs/settings"
    required: &chen_huang_rates [seed, paper_trials]
    propertyNames: {enum: *chen_huang_rates}
  mcleish_asian_control_variate:
    $ref: "#/$defs/settings"
    required: &mcleish_asian_control_variate [seed, strike, rate, maturity, dates, volatilities, strike_over_spot, samples, repeats]
    propertyNames: {enum: *mcleish_asian_control_variate}
  mcleish_survivorship:
    $ref: "#/$defs/settings"
    required: &mcleish_survivorship [seed, open, lower, mean_close, horizon, volatilities, brownian_volatilities, samples]
    propertyNames: {enum: *mcleish_survivorship}
