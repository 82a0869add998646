$schema: http://json-schema.org/draft-07/schema#
type: object
additionalProperties: false
properties:
  version: {type: integer, const: 1}
  name:
    type: string
    pattern: "^[A-Za-z0-9_-]+$"
    not: {enum: [benchmarks, captions, logs, paper_figures, raw, ready, tasks, timings, verified]}
  seed: {type: integer, minimum: 0}
  mechanisms: {type: array, items: {type: string}}
  openshop: {type: [string, "null"]}
  datasets:
    type: array
    items:
      type: [string, object]
      additionalProperties: false
      required: [path]
      properties:
        path: {type: string}
        name: {type: string, minLength: 1}
        delays: {type: [integer, string, array], items: {type: integer}}
        horizon: {type: integer, minimum: 1}
        unranked: {enum: [last, never]}
        header: {type: boolean}
        agent_column: {type: boolean}
        decimal: {enum: [".", ","]}
        encoding: {type: string}
        sheet: {type: string}
  # `experiments` is checked against the shape that it has in default.yaml.
