openapi: 3.0.3
info:
  title: Taratura
  version: '1'
  description: Calibration management and conformance decisions.
paths:
  /api/v1/attention/:
    get:
      operationId: attention_retrieve
      description: The tags of the instruments that need attention now.
      tags:
      - attention
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Attention'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/audit-trail/:
    get:
      operationId: audit_trail_list
      description: Every change to every record, newest first, with its old and new
        values.
      parameters:
      - in: query
        name: by
        schema:
          type: string
          minLength: 1
          maxLength: 150
        description: A user's name.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Where to go on, taken from `next`.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: search
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: A tag, an old or new value, or a reason.
      - in: query
        name: since
        schema:
          type: string
          format: date
        description: The first day.
      - in: query
        name: subject_id
        schema:
          type: integer
          maximum: 1000000000000000000
          minimum: 1
          format: int64
        description: With `subject_type`.
      - in: query
        name: subject_type
        schema:
          type: string
          minLength: 1
        description: Such as instrument or workorder.
      - in: query
        name: until
        schema:
          type: string
          format: date
        description: The last day.
      tags:
      - audit-trail
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Trail'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/calculate/{kind}/:
    post:
      operationId: calculate_create
      description: Run a calculator on one request, or on a list of them. Nothing
        is stored.
      parameters:
      - in: path
        name: kind
        schema:
          type: string
          enum:
          - balance
          - budget
          - compatibility
          - convert
          - curve
          - dynamics
          - format
          - interval
          - limits
          - pipette
          - risk
          - sensor
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - calculate
      requestBody:
        content:
          application/json:
            schema: {}
            examples:
              Limits:
                value:
                  tolerance: 0.0035 % rdg + 0.0005 % rng
                  nominal: '10'
                  unit: V
                  range: '10'
                summary: limits
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/calendar-feeds/:
    get:
      operationId: calendar_feeds_list
      description: Secret addresses of the calendar, for programs that cannot send
        a token.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - name
          - -name
          - updated_at
          - -updated_at
      - in: query
        name: revoked
        schema:
          type: boolean
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      - in: query
        name: user
        schema:
          type: string
      tags:
      - calendar-feeds
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCalendarFeedList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: calendar_feeds_create
      description: Secret addresses of the calendar, for programs that cannot send
        a token.
      tags:
      - calendar-feeds
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CalendarFeedRequest'
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IssuedCalendarFeed'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/calendar-feeds/{id}/:
    get:
      operationId: calendar_feeds_retrieve
      description: Secret addresses of the calendar, for programs that cannot send
        a token.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - calendar-feeds
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalendarFeed'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/calendar-feeds/{id}/revoke/:
    post:
      operationId: calendar_feeds_revoke_create
      description: The address stops working at once.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - calendar-feeds
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalendarFeed'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/calendar.ics:
    get:
      operationId: calendar.ics_retrieve
      description: Due dates in iCalendar form.
      parameters:
      - in: query
        name: secret
        schema:
          type: string
        description: From `calendar-feeds/`, in place of a token.
      tags:
      - calendar.ics
      security:
      - token: []
      responses:
        '200':
          content:
            text/calendar:
              schema:
                type: string
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/capabilities/:
    get:
      operationId: capabilities_list
      description: The least uncertainties that the lab may claim (CMC).
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: function
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - function
          - -function
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: unit
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - capabilities
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCapabilityList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: capabilities_create
      description: The least uncertainties that the lab may claim (CMC).
      tags:
      - capabilities
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CapabilityRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Capability'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/capabilities/{id}/:
    get:
      operationId: capabilities_retrieve
      description: The least uncertainties that the lab may claim (CMC).
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - capabilities
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Capability'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: capabilities_partial_update
      description: The least uncertainties that the lab may claim (CMC).
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - capabilities
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCapabilityRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Capability'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/certificates/:
    get:
      operationId: certificates_list
      description: Certificates from outside laboratories, and those issued here,
        which name no laboratory.
      parameters:
      - in: query
        name: calibrated_after
        schema:
          type: string
          format: date
      - in: query
        name: calibrated_before
        schema:
          type: string
          format: date
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: instrument
        schema:
          type: string
      - in: query
        name: issued_here
        schema:
          type: boolean
      - in: query
        name: laboratory
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: number
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - calibrated_on
          - -calibrated_on
          - created_at
          - -created_at
      - in: query
        name: rests_on
        schema:
          type: number
        description: A certificate's id. Any depth counts.
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      - in: query
        name: withdrawn
        schema:
          type: boolean
      tags:
      - certificates
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCertificateList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: certificates_create
      description: Enter an outside certificate, or the results of one that was entered
        without any.
      tags:
      - certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CertificateRequest'
            examples:
              ForTheStandard:
                summary: For the standard
                value:
                  instrument: CAL-1
                  number: N-1
                  laboratory: Example Institute
                  calibrated_on: '2026-06-01'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Certificate'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/certificates/{id}/amend/:
    post:
      operationId: certificates_amend_create
      description: Issue a new certificate in place of this one, with the lab, item
        and customer as they are now.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AmendmentRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Certificate'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/certificates/{id}/certificate.pdf:
    get:
      operationId: certificates_certificate_pdf
      description: This very certificate, even if it has been replaced. An outside
        one is its original file.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      security:
      - token: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/certificates/{id}/certificate.xml:
    get:
      operationId: certificates_certificate_xml
      description: This very certificate, even if it has been replaced. An outside
        one is its original file.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - certificates
      security:
      - token: []
      responses:
        '200':
          content:
            application/xml:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/certificates/{id}/:
    get:
      operationId: certificates_retrieve
      description: Certificates from outside laboratories, and those issued here,
        which name no laboratory.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - certificates
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Certificate'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/certificates/{id}/withdraw/:
    post:
      operationId: certificates_withdraw_create
      description: Withdraw it. Every chain through it breaks, and the checks that
        rest on it are flagged.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Certificate'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/:
    get:
      operationId: checks_list
      description: Calibration checks and their decisions.
      parameters:
      - in: query
        name: action
        schema:
          type: array
          items:
            type: string
            x-spec-enum-id: 4efaab21cca0bc6e
            enum:
            - adjust
            - none
            - repeat_check
            - return_to_service
            - review
            - update_diagram
        description: |-
          * `none` - None
          * `repeat_check` - Repeat the check
          * `update_diagram` - Update the diagram
          * `return_to_service` - Return to service
          * `review` - Review
          * `adjust` - Adjust
        explode: true
        style: form
      - in: query
        name: awaiting_signature
        schema:
          type: boolean
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: flagged
        schema:
          type: boolean
      - in: query
        name: instrument
        schema:
          type: string
      - in: query
        name: intermediate
        schema:
          type: boolean
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: model
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - performed_at
          - -performed_at
          - updated_at
          - -updated_at
      - in: query
        name: performed_after
        schema:
          type: string
          format: date-time
      - in: query
        name: performed_before
        schema:
          type: string
          format: date-time
      - in: query
        name: phase
        schema:
          type: string
          x-spec-enum-id: 634e50760b236dae
          enum:
          - as_found
          - as_left
        description: |-
          * `as_found` - As found
          * `as_left` - As left
      - in: query
        name: procedure
        schema:
          type: string
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: standard
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          x-spec-enum-id: 8255fc8ece400607
          enum:
          - decided
          - draft
          - failed
          - queued
        description: |-
          * `draft` - Draft
          * `queued` - Queued
          * `decided` - Decided
          * `failed` - Job failed
      - in: query
        name: traceable
        schema:
          type: boolean
      - in: query
        name: tur_adequate
        schema:
          type: boolean
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      - in: query
        name: verdict
        schema:
          type: array
          items:
            type: string
            x-spec-enum-id: 92f26e0717fef52b
            enum:
            - conditional_fail
            - conditional_pass
            - fail
            - invalid
            - not_judged
            - pass
        description: |-
          * `pass` - Pass
          * `not_judged` - Not judged
          * `conditional_pass` - Conditional pass
          * `conditional_fail` - Conditional fail
          * `fail` - Fail
          * `invalid` - Invalid
        explode: true
        style: form
      tags:
      - checks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCheckList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: checks_create
      description: |-
        Submit a check, which a job then decides. A draft is only kept, and answers 201.

        A list of up to 1,000 is stored whole or not at all, and answered with `results` in its order.
      parameters:
      - in: query
        name: wait
        schema:
          type: integer
          minimum: 0
          maximum: 60
        description: Wait up to this many seconds for the work to end. Read `status`
          to see whether it has.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - checks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OneOrManyCheckRequest'
            examples:
              OneThatFails:
                summary: One that fails
                value:
                  instrument: DMM-1
                  performed_at: '2026-09-01T09:00:00Z'
                  phase: as_found
                  standards:
                  - CAL-1
                  conditions:
                    temperature: '23'
                  points:
                  - function: DCV
                    nominal: '10'
                    readings:
                    - '10.00061'
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckOrList'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Check'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/certificate.pdf:
    get:
      operationId: checks_certificate_pdf
      description: The check's certificate, as last amended. A check without one answers
        409, and says why.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - checks
      security:
      - token: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/certificate.xml:
    get:
      operationId: checks_certificate_xml
      description: The check's certificate, as last amended. A check without one answers
        409, and says why.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - checks
      security:
      - token: []
      responses:
        '200':
          content:
            application/xml:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/chain/:
    get:
      operationId: checks_chain_retrieve
      description: The chain that the check rested on.
      parameters:
      - in: query
        name: direction
        schema:
          enum:
          - up
          - down
          type: string
          x-spec-enum-id: 22463d611c72f2cb
          default: up
          minLength: 1
        description: |-
          Down lists what rests on it.

          * `up` - up
          * `down` - down
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - checks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Chain'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/supersede/:
    post:
      operationId: checks_supersede_create
      description: Correct a check. What is left out stays as it was. The answer is
        the new check, decided.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - checks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SupersedeRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Check'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/verify/:
    get:
      operationId: checks_verify_retrieve
      description: Check the decision's seal and signature, and recompute it. An undecided
        check answers 409.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - checks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckVerification'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/void/:
    post:
      operationId: checks_void_create
      description: Take back a check, such as one of the wrong instrument. A check
        without points supersedes it.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - checks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VoidRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Check'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/:
    get:
      operationId: checks_retrieve
      description: Calibration checks and their decisions.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - in: query
        name: wait
        schema:
          type: integer
          minimum: 0
          maximum: 60
        description: Wait up to this many seconds for the work to end. Read `status`
          to see whether it has.
      tags:
      - checks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Check'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: checks_partial_update
      description: Change a draft.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - checks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCheckRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Check'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    delete:
      operationId: checks_destroy
      description: Discard a draft. A submitted check is never deleted.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - checks
      security:
      - token: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/adopt/:
    post:
      operationId: checks_adopt_create
      description: Take the check's errors as corrections, or a curve fitted to them,
        into a new diagram version.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - checks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AdoptionRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Diagram'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/characteristics/:
    get:
      operationId: checks_characteristics_retrieve
      description: Sensitivity, calibration constant, linearity, hysteresis and repeatability,
        for each range.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - checks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Characteristics'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/fit/:
    get:
      operationId: checks_fit_retrieve
      description: The curves that could be adopted, with their residuals.
      parameters:
      - in: query
        name: degree
        schema:
          type: integer
          maximum: 10
          minimum: 1
      - in: query
        name: function
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: By default, each.
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - in: query
        name: kind
        schema:
          enum:
          - polynomial
          - platinum
          type: string
          x-spec-enum-id: aa47189761eae89f
          minLength: 1
        description: |-
          A polynomial by default.

          * `polynomial` - polynomial
          * `platinum` - platinum
      - in: query
        name: range
        schema:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
      - in: query
        name: through_origin
        schema:
          type: boolean
      tags:
      - checks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Fits'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/retry/:
    post:
      operationId: checks_retry_create
      description: Queue a check again after its job failed.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - in: query
        name: wait
        schema:
          type: integer
          minimum: 0
          maximum: 60
        description: Wait up to this many seconds for the work to end. Read `status`
          to see whether it has.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - checks
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Check'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/sign/:
    post:
      operationId: checks_sign_create
      description: Approve a decision as a second person.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - checks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SignatureRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Check'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/{id}/submit/:
    post:
      operationId: checks_submit_create
      description: Submit a draft.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - in: query
        name: wait
        schema:
          type: integer
          minimum: 0
          maximum: 60
        description: Wait up to this many seconds for the work to end. Read `status`
          to see whether it has.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - checks
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Check'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/checks/preview/:
    post:
      operationId: checks_preview_create
      description: How a check would be decided. Nothing is stored.
      tags:
      - checks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CheckRequest'
            examples:
              OneThatWouldFail:
                summary: One that would fail
                value:
                  instrument: DMM-1
                  performed_at: '2026-09-01T09:00:00Z'
                  phase: as_found
                  standards:
                  - CAL-1
                  conditions:
                    temperature: '23'
                  points:
                  - function: DCV
                    nominal: '10'
                    readings:
                    - '10.00061'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckPreview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/column-mappings/:
    get:
      operationId: column_mappings_list
      description: Column mappings, kept for the next file with the same layout.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: 18fb7f32ac390d66
          enum:
          - certificate
          - history
          - log
          - register
          - sheet
        description: |-
          * `register` - Instrument register
          * `history` - Past calibrations
          * `sheet` - Data sheet
          * `log` - Logger export
          * `certificate` - Digital Calibration Certificate
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: name
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - name
          - -name
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - column-mappings
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedColumnMappingList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: column_mappings_create
      description: Column mappings, kept for the next file with the same layout.
      tags:
      - column-mappings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ColumnMappingRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ColumnMapping'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/column-mappings/{id}/:
    get:
      operationId: column_mappings_retrieve
      description: Column mappings, kept for the next file with the same layout.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - column-mappings
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ColumnMapping'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: column_mappings_partial_update
      description: Column mappings, kept for the next file with the same layout.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - column-mappings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedColumnMappingRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ColumnMapping'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/comparisons/:
    get:
      operationId: comparisons_retrieve
      description: Compare two checks at the values they have in common, allowing
        for the standards they share.
      parameters:
      - in: query
        name: first
        schema:
          type: integer
        description: A check's id.
        required: true
      - in: query
        name: second
        schema:
          type: integer
        required: true
      tags:
      - comparisons
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/diagrams/:
    get:
      operationId: diagrams_list
      description: Every version of every diagram. One without an instrument is its
        model's.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: instrument
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: model
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - created_at
          - -created_at
          - version
          - -version
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      - in: query
        name: version
        schema:
          type: integer
      tags:
      - diagrams
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedDiagramList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/diagrams/{id}/:
    get:
      operationId: diagrams_retrieve
      description: Every version of every diagram. One without an instrument is its
        model's.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - diagrams
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Diagram'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/events/:
    get:
      operationId: events_list
      description: What happened, oldest first. Keep the `cursor` of each answer,
        and no event is missed or seen twice.
      parameters:
      - name: cursor
        in: query
        description: The `cursor` of the last answer.
        schema:
          type: string
          pattern: ^[0-9]+$
      - in: query
        name: kind
        schema:
          type: array
          items:
            type: string
        description: One or more of certificate.entered, certificate.issued, certificate.withdrawn,
          check.decided, check.flagged, check.signed, check.superseded, diagram.updated,
          excursion.recorded, instrument.due_soon, instrument.extended, instrument.moved_earlier,
          instrument.overdue, instrument.status_changed, interval_review.accepted,
          interval_review.declined, interval_review.proposed, laboratory.accreditation_changed,
          member.returned, member.withdrawn, notice.raised, procedure.updated, recall.cancelled,
          recall.closed, recall.computed, recall.disposed, recall.opened, work_order.closed,
          work_order.opened.
        explode: false
        style: form
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: subject_id
        schema:
          type: integer
      - in: query
        name: subject_type
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - events
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedEventList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/events/{id}/:
    get:
      operationId: events_retrieve
      description: What happened, oldest first. Keep the `cursor` of each answer,
        and no event is missed or seen twice.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - events
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Event'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/excursions/:
    get:
      operationId: excursions_list
      description: Times when an instrument met more than it can bear.
      parameters:
      - in: query
        name: cause
        schema:
          type: string
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: instrument
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: open
        schema:
          type: boolean
        description: Whether it still awaits a check.
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - first_at
          - -first_at
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - excursions
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedExcursionList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/excursions/{id}/:
    get:
      operationId: excursions_retrieve
      description: Times when an instrument met more than it can bear.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - excursions
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Excursion'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/exports/{name}.{form}:
    get:
      operationId: exports_retrieve
      description: A whole list, with that list's filters, search and ordering. Instruments
        come as a register.
      parameters:
      - in: path
        name: form
        schema:
          type: string
          enum:
          - csv
          - xlsx
        required: true
      - in: path
        name: name
        schema:
          type: string
        description: A list, such as instruments or work-orders.
        required: true
      tags:
      - exports
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/exports/audit-trail.{form}:
    get:
      operationId: exports_audit_trail
      description: The whole audit trail, newest first, with a row for each field
        that changed.
      parameters:
      - in: query
        name: by
        schema:
          type: string
          minLength: 1
          maxLength: 150
        description: A user's name.
      - in: path
        name: form
        schema:
          type: string
          enum:
          - csv
          - xlsx
        required: true
      - in: query
        name: search
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: A tag, an old or new value, or a reason.
      - in: query
        name: since
        schema:
          type: string
          format: date
        description: The first day.
      - in: query
        name: subject_id
        schema:
          type: integer
          maximum: 1000000000000000000
          minimum: 1
          format: int64
        description: With `subject_type`.
      - in: query
        name: subject_type
        schema:
          type: string
          minLength: 1
        description: Such as instrument or workorder.
      - in: query
        name: until
        schema:
          type: string
          format: date
        description: The last day.
      tags:
      - exports
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/exposures/:
    get:
      operationId: exposures_list
      description: What instruments met. A location's readings are listed once, under
        the location.
      parameters:
      - in: query
        name: after
        schema:
          type: string
          format: date-time
      - in: query
        name: before
        schema:
          type: string
          format: date-time
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: event
        schema:
          type: string
          x-spec-enum-id: 9bac6ce5828d4591
          enum:
          - broken_seal
          - drop
          - liquid
          - other
          - overload
        description: |-
          * `drop` - Drop or blow
          * `broken_seal` - Broken seal
          * `overload` - Overload
          * `liquid` - Liquid ingress
          * `other` - Other mishap
      - in: query
        name: instrument
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: location
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - at
          - -at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - exposures
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedExposureList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: exposures_create
      description: Record one exposure, a series, or a list of either. All are stored
        or none.
      tags:
      - exposures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OneOrManyExposureRequest'
            examples:
              TooHot:
                summary: Too hot
                value:
                  instrument: DMM-1
                  at: '2026-09-02T14:00:00Z'
                  state: in_use
                  conditions:
                    temperature: '60'
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recorded'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/exposures/{id}/:
    get:
      operationId: exposures_retrieve
      description: What instruments met. A location's readings are listed once, under
        the location.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - exposures
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Exposure'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/extensions/:
    get:
      operationId: extensions_list
      description: Due dates that a manager has moved, each with the original date
        and the reason.
      parameters:
      - in: query
        name: approved_by
        schema:
          type: string
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: instrument
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - due_on
          - -due_on
          - created_at
          - -created_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - extensions
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedExtensionList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: extensions_create
      description: Due dates that a manager has moved, each with the original date
        and the reason.
      tags:
      - extensions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ExtensionRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Extension'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/extensions/{id}/:
    get:
      operationId: extensions_retrieve
      description: Due dates that a manager has moved, each with the original date
        and the reason.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - extensions
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Extension'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/files/{id}/:
    get:
      operationId: files_retrieve
      description: A stored file, such as the original of a certificate or of an import.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - files
      security:
      - token: []
      responses:
        '200':
          content:
            '*/*':
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/fitness/:
    get:
      operationId: fitness_retrieve
      description: Whether each `tag` is fit for use, with every reason why not.
      parameters:
      - in: query
        name: at
        schema:
          type: string
          format: date-time
        description: By default, now. A date means the end of that day.
      - in: query
        name: frequency
        schema:
          type: string
        description: Any influence quantity that a model has a range for is a parameter.
      - in: query
        name: function
        schema:
          type: string
          minLength: 1
          maxLength: 200
      - in: query
        name: humidity
        schema:
          type: string
        description: Any influence quantity that a model has a range for is a parameter.
      - in: query
        name: least_tur
        schema:
          type: number
          format: double
          maximum: 1000000.0
          minimum: 0
        description: By default, that of the lab's default rule.
      - in: query
        name: tag
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
          maxItems: 10000
          minItems: 1
        required: true
      - in: query
        name: temperature
        schema:
          type: string
        description: Any influence quantity that a model has a range for is a parameter.
      - in: query
        name: tolerance
        schema:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
        description: That of the thing to be measured, such as '0.1 %'.
      - in: query
        name: unit
        schema:
          type: string
          minLength: 1
          maxLength: 40
      - in: query
        name: value
        schema:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
        description: The value to be measured or applied.
      tags:
      - fitness
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FitnessAnswer'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: fitness_create
      description: Whether each tag is fit for use, for more tags than an address
        can hold. It changes nothing.
      tags:
      - fitness
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FitnessRequest'
            examples:
              InAWarmRoom:
                summary: In a warm room
                value:
                  tags:
                  - DMM-1
                  - CAL-1
                  conditions:
                    temperature: '31'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FitnessAnswer'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/flags/:
    get:
      operationId: flags_list
      description: Doubts about checks that arose after they were decided.
      parameters:
      - in: query
        name: check
        schema:
          type: integer
      - in: query
        name: code
        schema:
          type: string
          x-spec-enum-id: 897bd8b27d07df7c
          enum:
          - accreditation_withdrawn
          - certificate_withdrawn
          - excursion
          - outside_usage_range
        description: |-
          * `excursion` - A standard had been harmed
          * `outside_usage_range` - A standard was outside its usage range
          * `certificate_withdrawn` - A certificate was withdrawn
          * `accreditation_withdrawn` - An accreditation was withdrawn
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: instrument
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - created_at
          - -created_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - flags
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedFlagList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/flags/{id}/:
    get:
      operationId: flags_retrieve
      description: Doubts about checks that arose after they were decided.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - flags
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Flag'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/forecast/:
    get:
      operationId: forecast_retrieve
      description: The calibrations to expect in each month.
      parameters:
      - in: query
        name: location
        schema:
          type: string
          minLength: 1
      - in: query
        name: model
        schema:
          type: string
          minLength: 1
      - in: query
        name: months
        schema:
          type: integer
          maximum: 60
          minimum: 1
          default: 12
      - in: query
        name: owner
        schema:
          type: string
          minLength: 1
      tags:
      - forecast
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Forecast'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/imports/:
    get:
      operationId: imports_list
      description: Uploaded files. A short one is done when the answer comes; ask
        again while one is running.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: 18fb7f32ac390d66
          enum:
          - certificate
          - history
          - log
          - register
          - sheet
        description: |-
          * `register` - Instrument register
          * `history` - Past calibrations
          * `sheet` - Data sheet
          * `log` - Logger export
          * `certificate` - Digital Calibration Certificate
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          x-spec-enum-id: f3e157cf187b5932
          enum:
          - imported
          - importing
          - previewed
          - previewing
          - refused
        description: |-
          * `previewing` - Reading
          * `previewed` - Previewed
          * `importing` - Importing
          * `imported` - Imported
          * `refused` - Not imported
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedImportList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: imports_create
      description: Upload a file, and import or preview it. `status`, `report` and
        `error` say what came of it.
      tags:
      - imports
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/imports/{id}/:
    get:
      operationId: imports_retrieve
      description: Uploaded files. A short one is done when the answer comes; ask
        again while one is running.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/imports/{id}/confirm/:
    post:
      operationId: imports_confirm_create
      description: Import a file that was previewed or refused, with these options
        changed.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ImportOptionsRequest'
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/imports/{id}/preview/:
    post:
      operationId: imports_preview_create
      description: Read the file again, with these options changed.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ImportOptionsRequest'
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/:
    get:
      operationId: instruments_list
      description: The register. Status and due date follow from checks and certificates.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: due_after
        schema:
          type: string
          format: date
      - in: query
        name: due_before
        schema:
          type: string
          format: date
      - in: query
        name: due_on
        schema:
          type: string
          format: date
      - in: query
        name: external_id
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: f2b923e49ef8cf96
          enum:
          - calibrator
          - instrument
          - material_measure
        description: |-
          * `instrument` - Indicating instrument
          * `material_measure` - Material measure
          * `calibrator` - Calibrator
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: limited_service
        schema:
          type: boolean
      - in: query
        name: location
        schema:
          type: string
      - in: query
        name: model
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - tag
          - -tag
          - due_on
          - -due_on
          - updated_at
          - -updated_at
      - in: query
        name: owner
        schema:
          type: string
      - in: query
        name: owner_email
        schema:
          type: string
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: serial
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: array
          items:
            type: string
            x-spec-enum-id: 356d50f4d1766a75
            enum:
            - in_service
            - out_of_service
            - retired
            - uncalibrated
        description: |-
          * `uncalibrated` - Uncalibrated
          * `in_service` - In service
          * `out_of_service` - Out of service
          * `retired` - Retired
        explode: true
        style: form
      - in: query
        name: stored
        schema:
          type: boolean
      - in: query
        name: tag
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - instruments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedInstrumentList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: instruments_create
      description: The register. Status and due date follow from checks and certificates.
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstrumentRequest'
            examples:
              TheStandard:
                summary: The standard
                value:
                  tag: CAL-1
                  model: Fluke 5520A
              TheDevice:
                summary: The device
                value:
                  tag: DMM-1
                  model: Keysight 34401A
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instrument'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/instruments/{id}/audit-pack.zip:
    get:
      operationId: instruments_audit_pack
      description: The instrument's record, history, chain and certificates in one
        archive.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instruments
      security:
      - token: []
      responses:
        '200':
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/chain/:
    get:
      operationId: instruments_chain_retrieve
      description: The instrument's chain as it stood at a moment.
      parameters:
      - in: query
        name: at
        schema:
          type: string
          format: date-time
        description: By default, now. A date means the end of that day.
      - in: query
        name: direction
        schema:
          enum:
          - up
          - down
          type: string
          x-spec-enum-id: 22463d611c72f2cb
          default: up
          minLength: 1
        description: |-
          Down lists what rests on it.

          * `up` - up
          * `down` - down
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instruments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Chain'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/control-charts/:
    get:
      operationId: instruments_control_charts_retrieve
      description: Each point's errors over time, with a drift line and a prediction
        band.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instruments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ControlCharts'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/data-sheet.xlsx:
    get:
      operationId: instruments_data_sheet
      description: A blank data sheet with the instrument's points and limits, which
        imports once it is filled in.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: readings
        schema:
          type: integer
          maximum: 50
          minimum: 1
          default: 1
        description: Room at each point.
      tags:
      - instruments
      security:
      - token: []
      responses:
        '200':
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/history/:
    get:
      operationId: instruments_history_retrieve
      description: Every change to the instrument's record, its status and due date
        included, newest first.
      parameters:
      - in: query
        name: by
        schema:
          type: string
          minLength: 1
          maxLength: 150
        description: A user's name.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Where to go on, taken from `next`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: search
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: A tag, an old or new value, or a reason.
      - in: query
        name: since
        schema:
          type: string
          format: date
        description: The first day.
      - in: query
        name: until
        schema:
          type: string
          format: date
        description: The last day.
      tags:
      - instruments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Trail'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/label.pdf:
    get:
      operationId: instruments_label
      description: The instrument's label. Its QR code opens the instrument's page.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: layout
        schema:
          enum:
          - single
          - a4
          - letter
          type: string
          x-spec-enum-id: 7397030253ea2f8e
          default: single
          minLength: 1
        description: |-
          * `single` - single
          * `a4` - a4
          * `letter` - letter
      - in: query
        name: skip
        schema:
          type: integer
          minimum: 0
          default: 0
        description: Places already used on the sheet.
      tags:
      - instruments
      security:
      - token: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/members/:
    get:
      operationId: instruments_members_retrieve
      description: Each weight, block or pin of a set, with its assigned value and
        its state.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instruments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MemberList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/members/take-back/:
    post:
      operationId: instruments_members_take_back_create
      description: Undo a mistaken withdrawal. A member that failed a check comes
        back only by passing one.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TakeBackRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MemberList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/members/withdraw/:
    post:
      operationId: instruments_members_withdraw_create
      description: Withdraw one member, which leaves the set in limited service.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MemberWithdrawalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MemberList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/usage/:
    get:
      operationId: instruments_usage_retrieve
      description: The instrument's use since it was last calibrated.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - instruments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Usage'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/:
    get:
      operationId: instruments_retrieve
      description: The register. Status and due date follow from checks and certificates.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - instruments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instrument'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: instruments_partial_update
      description: The register. Status and due date follow from checks and certificates.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedInstrumentRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instrument'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/diagram/:
    post:
      operationId: instruments_diagram_create
      description: Give it a diagram version of its own. What is not sent stays as
        it is.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DiagramRevisionRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Diagram'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/reinstate/:
    post:
      operationId: instruments_reinstate_create
      description: Undo a retirement. It stays out of service until a new check passes.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instrument'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/retire/:
    post:
      operationId: instruments_retire_create
      description: End its working life. Its records stay.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instrument'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/{id}/suspend/:
    post:
      operationId: instruments_suspend_create
      description: Take it out of service until a manager has reviewed it.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instrument'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/instruments/sync/:
    post:
      operationId: instruments_sync_create
      description: |-
        Create and update up to 10,000 instruments, all or nothing.

        A row is matched by `external_id`, else by `tag`. What it leaves out stays as it is. Errors are
        named by the row's index, as in `3.model`.
      parameters:
      - in: query
        name: dry_run
        schema:
          type: boolean
        description: Check and count, but store nothing.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/SyncRowRequest'
            examples:
              OneKnownAndOneNew:
                summary: One known and one new
                value:
                - external_id: A-1001
                  tag: DMM-1
                  model: Keysight 34401A
                - external_id: A-1002
                  tag: DMM-2
                  model: Keysight 34401A
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SyncCounts'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/interval-reviews/:
    get:
      operationId: interval_reviews_list
      description: What as-found history says of intervals. Nothing changes until
        a manager accepts a proposal.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: instrument
        schema:
          type: string
      - in: query
        name: latest
        schema:
          type: boolean
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: method
        schema:
          type: string
          x-spec-enum-id: 67812a2d779d1d5a
          enum:
          - a3
          - drift
          - s2
        description: |-
          * `a3` - A3: test of the present interval
          * `s2` - S2: reliability against time
          * `drift` - Measured drift
      - in: query
        name: model
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - created_at
          - -created_at
          - updated_at
          - -updated_at
          - calibrations
          - -calibrations
      - in: query
        name: outcome
        schema:
          type: string
          x-spec-enum-id: eb48a650abf55dff
          enum:
          - keep
          - lengthen
          - shorten
          - too_little_evidence
        description: |-
          * `shorten` - Shorten
          * `lengthen` - Lengthen
          * `keep` - Keep
          * `too_little_evidence` - Too little evidence
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          x-spec-enum-id: 26b3cbd3ff973e8b
          enum:
          - accepted
          - declined
          - no_change
          - proposed
          - superseded
        description: |-
          * `proposed` - Proposed
          * `accepted` - Accepted
          * `declined` - Declined
          * `superseded` - Superseded
          * `no_change` - No change proposed
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      - in: query
        name: whole_model
        schema:
          type: boolean
      tags:
      - interval-reviews
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedIntervalReviewList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: interval_reviews_create
      description: Review a model or an instrument now.
      tags:
      - interval-reviews
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReviewSubjectRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IntervalReview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/interval-reviews/{id}/:
    get:
      operationId: interval_reviews_retrieve
      description: What as-found history says of intervals. Nothing changes until
        a manager accepts a proposal.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - interval-reviews
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IntervalReview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/interval-reviews/{id}/accept/:
    post:
      operationId: interval_reviews_accept_create
      description: Set the proposed interval, and move the due dates.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - interval-reviews
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProposalAcceptanceRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IntervalReview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/interval-reviews/{id}/decline/:
    post:
      operationId: interval_reviews_decline_create
      description: Keep the present interval.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - interval-reviews
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProposalRefusalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IntervalReview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/jobs/:
    get:
      operationId: jobs_list
      description: Background work. Finished jobs are kept for 30 days at least, failed
        ones until they succeed.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - run_at
          - -run_at
          - updated_at
          - -updated_at
      - in: query
        name: queue
        schema:
          type: string
      - in: query
        name: request_id
        schema:
          type: string
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          x-spec-enum-id: d4f089021d4adb6a
          enum:
          - done
          - failed
          - queued
          - running
        description: |-
          * `queued` - Queued
          * `running` - Running
          * `done` - Done
          * `failed` - Failed
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - jobs
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedJobList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/jobs/{id}/:
    get:
      operationId: jobs_retrieve
      description: Background work. Finished jobs are kept for 30 days at least, failed
        ones until they succeed.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - in: query
        name: wait
        schema:
          type: integer
          minimum: 0
          maximum: 60
        description: Wait up to this many seconds for the work to end. Read `status`
          to see whether it has.
      tags:
      - jobs
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/jobs/{id}/retry/:
    post:
      operationId: jobs_retry_create
      description: Run a failed job again.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - in: query
        name: wait
        schema:
          type: integer
          minimum: 0
          maximum: 60
        description: Wait up to this many seconds for the work to end. Read `status`
          to see whether it has.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - jobs
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/lab/:
    get:
      operationId: lab_retrieve
      description: The lab's own name and choices.
      tags:
      - lab
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LabSettings'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: lab_partial_update
      description: The lab's own name and choices.
      tags:
      - lab
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedLabSettingsRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LabSettings'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/If-Match'
  /api/v1/labels/:
    post:
      operationId: labels_create
      description: Labels for these instruments, in the order of their tags. Nothing
        is stored.
      tags:
      - labels
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LabelsRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/laboratories/:
    get:
      operationId: laboratories_list
      description: Outside sources of certificates, with their accreditation.
      parameters:
      - in: query
        name: accreditation_number
        schema:
          type: string
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: 83cd6a9186734b8d
          enum:
          - accredited
          - intrinsic_standard
          - national_institute
          - other
        description: |-
          * `national_institute` - National metrology institute
          * `intrinsic_standard` - Intrinsic standard
          * `accredited` - Accredited laboratory
          * `other` - Not accredited
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: name
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - name
          - -name
          - valid_until
          - -valid_until
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - laboratories
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedLaboratoryList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: laboratories_create
      description: Outside sources of certificates, with their accreditation.
      tags:
      - laboratories
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LaboratoryRequest'
            examples:
              ANationalInstitute:
                summary: A national institute
                value:
                  name: Example Institute
                  kind: national_institute
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Laboratory'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/laboratories/{id}/:
    get:
      operationId: laboratories_retrieve
      description: Outside sources of certificates, with their accreditation.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - laboratories
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Laboratory'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: laboratories_partial_update
      description: Outside sources of certificates, with their accreditation.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - laboratories
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedLaboratoryRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Laboratory'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/locations/:
    get:
      operationId: locations_list
      description: Where instruments are used or stored.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: is_storage
        schema:
          type: boolean
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: name
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - name
          - -name
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - locations
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedLocationList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: locations_create
      description: Where instruments are used or stored.
      tags:
      - locations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LocationRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Location'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/locations/{id}/:
    get:
      operationId: locations_retrieve
      description: Where instruments are used or stored.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - locations
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Location'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: locations_partial_update
      description: Where instruments are used or stored.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - locations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedLocationRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Location'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/measure/:
    post:
      operationId: measure_create
      description: The corrected value of a reading with its uncertainty, and with
        limits whether it conforms.
      tags:
      - measure
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MeasureRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Measurement'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/models/:
    get:
      operationId: models_list
      description: Kinds of device, with their diagrams and ranges.
      parameters:
      - in: query
        name: adjustable
        schema:
          type: boolean
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: f2b923e49ef8cf96
          enum:
          - calibrator
          - instrument
          - material_measure
        description: |-
          * `instrument` - Indicating instrument
          * `material_measure` - Material measure
          * `calibrator` - Calibrator
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: manufacturer
        schema:
          type: string
      - in: query
        name: name
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - name
          - -name
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - models
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedDeviceModelList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: models_create
      description: Kinds of device, with their diagrams and ranges.
      tags:
      - models
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DeviceModelRequest'
            examples:
              ACalibrator:
                summary: A calibrator
                value:
                  name: Fluke 5520A
                  kind: calibrator
                  interval: 12 months
                  diagram:
                  - function: DCV
                    unit: V
                    from: '-33'
                    to: '33'
                    tolerance: 12 ppm + 20 µV
                    level: 0.99
              AMultimeter:
                summary: A multimeter
                value:
                  name: Keysight 34401A
                  kind: instrument
                  adjustable: true
                  interval: 12 months
                  safety:
                    temperature:
                    - '0'
                    - '55'
                  storage:
                    temperature:
                    - '-40'
                    - '70'
                  diagram:
                  - function: DCV
                    unit: V
                    from: '-12'
                    to: '12'
                    range: '10'
                    resolution: '0.00001'
                    tolerance: 0.0035 % rdg + 0.0005 % rng
                    usage:
                      temperature:
                      - '18'
                      - '28'
                    within: 12 months
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceModel'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/models/{id}/:
    get:
      operationId: models_retrieve
      description: Kinds of device, with their diagrams and ranges.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - models
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceModel'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: models_partial_update
      description: Kinds of device, with their diagrams and ranges.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - models
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedDeviceModelRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceModel'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/notices/:
    get:
      operationId: notices_list
      description: Warnings of standards and accreditations that lapse, and of bands
        that widen.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: instrument
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: 864dd9c56d1008e3
          enum:
          - accreditation_lapses
          - diagram_ends
          - standard_lapses
          - wider_band
        description: |-
          * `standard_lapses` - Standard lapses before work that needs it
          * `accreditation_lapses` - Laboratory's accreditation lapses
          * `wider_band` - Moves to a wider band
          * `diagram_ends` - Diagram ends before the due date
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - last_day
          - -last_day
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          x-spec-enum-id: 7f537da763d25c2c
          enum:
          - acknowledged
          - open
          - resolved
        description: |-
          * `open` - Open
          * `acknowledged` - Acknowledged
          * `resolved` - Resolved
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - notices
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedNoticeList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/notices/{id}/:
    get:
      operationId: notices_retrieve
      description: Warnings of standards and accreditations that lapse, and of bands
        that widen.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - notices
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Notice'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/notices/{id}/acknowledge/:
    post:
      operationId: notices_acknowledge_create
      description: Take it off the open list and out of the mail.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - notices
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Notice'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/plan/:
    post:
      operationId: plan_create
      description: TUR, acceptance limits and risks at a model's points, and the standards
        that would be adequate.
      tags:
      - plan
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PlanRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/procedures/:
    get:
      operationId: procedures_list
      description: How a model is checked. A change answers with the next version,
        which has its own id.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: latest
        schema:
          type: boolean
        description: Only the versions now in use.
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: method
        schema:
          type: string
          x-spec-enum-id: 6ae45529cb9a5705
          enum:
          - balance
          - direct_reading
          - indirect
          - 'null'
          - opposition
          - pipette
          - substitution
        description: |-
          * `direct_reading` - Direct reading
          * `opposition` - Opposition
          * `null` - Null
          * `substitution` - Substitution
          * `indirect` - Indirect
          * `balance` - Balance (after EURAMET cg-18)
          * `pipette` - Piston pipette (after ISO 8655-6)
      - in: query
        name: model
        schema:
          type: string
      - in: query
        name: name
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - name
          - -name
          - created_at
          - -created_at
      - in: query
        name: required
        schema:
          type: boolean
      - in: query
        name: retired
        schema:
          type: boolean
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      - in: query
        name: version
        schema:
          type: integer
      tags:
      - procedures
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedProcedureList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: procedures_create
      description: How a model is checked. A change answers with the next version,
        which has its own id.
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProcedureRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedure'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/procedures/{id}/:
    get:
      operationId: procedures_retrieve
      description: How a model is checked. A change answers with the next version,
        which has its own id.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - procedures
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedure'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: procedures_partial_update
      description: How a model is checked. A change answers with the next version,
        which has its own id.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedProcedureRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedure'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/recall-items/:
    get:
      operationId: recall_items_list
      description: The checks and uses of recalls, worst first, with each point's
        δ and corrected error.
      parameters:
      - in: query
        name: check
        schema:
          type: integer
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: disposed
        schema:
          type: boolean
      - in: query
        name: impact
        schema:
          type: array
          items:
            type: string
            x-spec-enum-id: 3e4c92c748dabe25
            enum:
            - better
            - unchanged
            - unknown
            - worse
        description: |-
          * `worse` - Worse
          * `unknown` - Unknown
          * `better` - Better
          * `unchanged` - Unchanged
        explode: true
        style: form
      - in: query
        name: instrument
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - rank
          - -rank
          - at
          - -at
      - in: query
        name: recall
        schema:
          type: integer
      - in: query
        name: reference
        schema:
          type: string
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      - in: query
        name: verdict_now
        schema:
          type: array
          items:
            type: string
            x-spec-enum-id: 414ecda0e2f03e3d
            enum:
            - conditional_fail
            - conditional_pass
            - fail
            - not_judged
            - pass
            - unknown
        description: |-
          * `pass` - Pass
          * `not_judged` - Not judged
          * `conditional_pass` - Conditional pass
          * `conditional_fail` - Conditional fail
          * `fail` - Fail
          * `unknown` - Unknown
        explode: true
        style: form
      tags:
      - recall-items
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedRecallItemList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/recall-items/{id}/:
    get:
      operationId: recall_items_retrieve
      description: The checks and uses of recalls, worst first, with each point's
        δ and corrected error.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - recall-items
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RecallItem'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/recalls/:
    get:
      operationId: recalls_list
      description: Recalls, each with its checks and uses, worst first. They are listed
        once `computed_at` is set.
      parameters:
      - in: query
        name: affects
        schema:
          type: string
        description: A tag among its items.
      - in: query
        name: cause
        schema:
          type: string
          x-spec-enum-id: 8806b21780dc417f
          enum:
          - out_of_tolerance
          - unstable
        description: |-
          * `out_of_tolerance` - Found out of tolerance
          * `unstable` - Moved by more than its stability
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: instrument
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - found_at
          - -found_at
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: array
          items:
            type: string
            x-spec-enum-id: c9aeab735e4e9d3b
            enum:
            - cancelled
            - closed
            - open
        description: |-
          * `open` - Open
          * `closed` - Closed
          * `cancelled` - Cancelled
        explode: true
        style: form
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - recalls
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedRecallList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/recalls/{id}/report.{form}:
    get:
      operationId: recalls_report._retrieve
      description: The recall as a report, in the form `pdf`, `csv` or `xlsx`.
      parameters:
      - in: path
        name: form
        schema:
          type: string
          pattern: ^pdf|csv|xlsx$
        required: true
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - recalls
      security:
      - token: []
      responses:
        '200':
          content:
            '*/*':
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/recalls/{id}/:
    get:
      operationId: recalls_retrieve
      description: Recalls, each with its checks and uses, worst first. They are listed
        once `computed_at` is set.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - recalls
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recall'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/recalls/{id}/close/:
    post:
      operationId: recalls_close_create
      description: Close it, once every item that is worse or unknown has a disposition.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - recalls
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recall'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/recalls/{id}/dispositions/:
    post:
      operationId: recalls_dispositions_create
      description: Record what is done about one item or many.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - recalls
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DispositionRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Disposition'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/recalls/{id}/recompute/:
    post:
      operationId: recalls_recompute_create
      description: Compute it again. A late check or use does so by itself.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - recalls
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recall'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/rules/:
    get:
      operationId: rules_list
      description: 'Decision rules: the four that ship, and the lab''s own.'
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: method
        schema:
          type: string
          x-spec-enum-id: 374b3cb6fa5a0f0a
          title: Guard-band method
          enum:
          - dobbert
          - fraction
          - guarded_rejection
          - limits
          - min_cost
          - multiple
          - refuse
          - rp10
          - rss
          - simple
          - specific_risk
          - target_conditional_pfa
          - target_pfa
        description: |-
          * `simple` - Simple acceptance (no guard band)
          * `multiple` - A multiple of the expanded uncertainty (ILAC-G8)
          * `fraction` - A fraction of the tolerance
          * `rss` - Root sum of squares
          * `rp10` - NCSLI RP-10
          * `dobbert` - Dobbert's managed guard band
          * `target_pfa` - Target probability of false accept
          * `target_conditional_pfa` - Target conditional probability of false accept
          * `specific_risk` - Specific risk
          * `min_cost` - Least expected cost
          * `guarded_rejection` - Guarded rejection
          * `limits` - Stated acceptance limits
          * `refuse` - Accept nothing
      - in: query
        name: name
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - name
          - -name
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: shipped
        schema:
          type: boolean
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - rules
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedRuleList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: rules_create
      description: 'Decision rules: the four that ship, and the lab''s own.'
      tags:
      - rules
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RuleRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Rule'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/rules/{id}/:
    get:
      operationId: rules_retrieve
      description: 'Decision rules: the four that ship, and the lab''s own.'
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - rules
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Rule'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: rules_partial_update
      description: 'Decision rules: the four that ship, and the lab''s own.'
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - rules
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedRuleRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Rule'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/second-looks/:
    get:
      operationId: second_looks_list
      description: Instruments in service that release 0.1.0 released in a way that
        would now be questioned.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - second-looks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedSecondLookList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/second-looks/{calibration_check}/:
    get:
      operationId: second_looks_retrieve
      description: Instruments in service that release 0.1.0 released in a way that
        would now be questioned.
      parameters:
      - in: path
        name: calibration_check
        schema:
          type: integer
          title: Check
        description: A unique value identifying this second look.
        required: true
      tags:
      - second-looks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SecondLook'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/second-looks/{calibration_check}/accept/:
    post:
      operationId: second_looks_accept_create
      description: Let the release stand. It leaves this list.
      parameters:
      - in: path
        name: calibration_check
        schema:
          type: integer
          title: Check
        description: A unique value identifying this second look.
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - second-looks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SecondLookAcceptanceRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SecondLook'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/templates/:
    get:
      operationId: templates_list
      description: Built-in and imported methods. Each makes a model with its diagram,
        procedure and budget.
      tags:
      - templates
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TemplateList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: templates_create
      description: Import a template's file. It is tried with its defaults and examples
        before it is kept.
      tags:
      - templates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TemplateFileRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Template'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/templates/{key}/:
    get:
      operationId: templates_retrieve
      description: Built-in and imported methods. Each makes a model with its diagram,
        procedure and budget.
      parameters:
      - in: path
        name: key
        schema:
          type: string
        description: Such as caliper.
        required: true
      tags:
      - templates
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Template'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/templates/{key}/apply/:
    post:
      operationId: templates_apply_create
      description: Add a model with its diagram and procedure, and with a `tag` its
        first instrument.
      parameters:
      - in: path
        name: key
        schema:
          type: string
        description: Such as caliper.
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - templates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TemplateAnswersRequest'
            examples:
              Caliper:
                value:
                  name: Caliper 150 mm
                  tag: CP-1
                  answers:
                    range: '150'
                    resolution: '0.01'
                summary: caliper
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AppliedTemplate'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/templates/{key}/export/:
    get:
      operationId: templates_export_retrieve
      description: The template's file, to edit or to share.
      parameters:
      - in: path
        name: key
        schema:
          type: string
        description: Such as caliper.
        required: true
      tags:
      - templates
      security:
      - token: []
      responses:
        '200':
          content:
            text/plain:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/templates/{key}/retire/:
    post:
      operationId: templates_retire_create
      description: Stop offering an imported template. A built-in one with its key
        comes back.
      parameters:
      - in: path
        name: key
        schema:
          type: string
        description: Such as caliper.
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - templates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TemplateRetirementRequest'
      security:
      - token: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/tokens/:
    get:
      operationId: tokens_list
      description: API tokens. A token is shown when it is made, and only its hash
        is kept.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - expires_at
          - -expires_at
          - updated_at
          - -updated_at
      - in: query
        name: prefix
        schema:
          type: string
      - in: query
        name: revoked
        schema:
          type: boolean
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      - in: query
        name: user
        schema:
          type: string
      tags:
      - tokens
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedTokenList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: tokens_create
      description: API tokens. A token is shown when it is made, and only its hash
        is kept.
      tags:
      - tokens
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TokenRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IssuedToken'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/tokens/{id}/:
    get:
      operationId: tokens_retrieve
      description: API tokens. A token is shown when it is made, and only its hash
        is kept.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - tokens
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Token'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/tokens/{id}/revoke/:
    post:
      operationId: tokens_revoke_create
      description: The token stops working at once.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - tokens
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Token'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/usage-reports/:
    get:
      operationId: usage_reports_list
      description: Hours and cycles of use, which count toward an interval such as
        '1 year or 2000 hours'.
      parameters:
      - in: query
        name: after
        schema:
          type: string
          format: date-time
      - in: query
        name: before
        schema:
          type: string
          format: date-time
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: instrument
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - at
          - -at
          - updated_at
          - -updated_at
      - in: query
        name: reference
        schema:
          type: string
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - usage-reports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedUsageReportList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: usage_reports_create
      description: Report use. Sending the same report again, with the same `at`,
        counts once.
      tags:
      - usage-reports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UsageReportRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UsageReport'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/usage-reports/{id}/:
    get:
      operationId: usage_reports_retrieve
      description: Hours and cycles of use, which count toward an interval such as
        '1 year or 2000 hours'.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - usage-reports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UsageReport'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/usage-reports/{id}/void/:
    post:
      operationId: usage_reports_void_create
      description: Stop counting a wrong report.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - usage-reports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UsageReport'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/users/:
    get:
      operationId: users_list
      description: Users and their roles. A user is disabled, never deleted.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: is_active
        schema:
          type: boolean
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - username
          - -username
      - in: query
        name: role
        schema:
          type: string
          enum:
          - integration
          - manager
          - technician
          - viewer
        description: |-
          * `manager` - Manager
          * `technician` - Technician
          * `viewer` - Viewer
          * `integration` - Integration
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      - in: query
        name: username
        schema:
          type: string
      tags:
      - users
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedUserList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: users_create
      description: Users and their roles. A user is disabled, never deleted.
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/users/{id}/:
    get:
      operationId: users_retrieve
      description: Users and their roles. A user is disabled, never deleted.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - users
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: users_partial_update
      description: Users and their roles. A user is disabled, never deleted.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedUserRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/uses/:
    get:
      operationId: uses_list
      description: The jobs and lots that instruments were used on. Recalls cover
        them.
      parameters:
      - in: query
        name: after
        schema:
          type: string
          format: date-time
      - in: query
        name: before
        schema:
          type: string
          format: date-time
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: instrument
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - at
          - -at
      - in: query
        name: reference
        schema:
          type: string
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - uses
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedUseList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: uses_create
      description: Log a use, or a list of them, which is answered with counts. An
        identical use is stored once.
      tags:
      - uses
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OneOrManyUseRequest'
            examples:
              OnALot:
                summary: On a lot
                value:
                  instrument: DMM-1
                  reference: Lot 4711
                  at: '2026-08-20T10:00:00Z'
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UseOrCounts'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/uses/{id}/:
    get:
      operationId: uses_retrieve
      description: The jobs and lots that instruments were used on. Recalls cover
        them.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - uses
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Use'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/webhook-deliveries/:
    get:
      operationId: webhook_deliveries_list
      description: The log of what was sent to each webhook, and how each try ended.
      parameters:
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: event
        schema:
          type: number
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          x-spec-enum-id: 99733768b07b9048
          enum:
          - delivered
          - failed
          - pending
        description: |-
          * `pending` - Pending
          * `delivered` - Delivered
          * `failed` - Failed
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      - in: query
        name: webhook
        schema:
          type: number
      tags:
      - webhook-deliveries
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedDeliveryList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/webhook-deliveries/{id}/:
    get:
      operationId: webhook_deliveries_retrieve
      description: The log of what was sent to each webhook, and how each try ended.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - webhook-deliveries
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Delivery'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/webhook-deliveries/{id}/resend/:
    post:
      operationId: webhook_deliveries_resend_create
      description: Send the event again, as a new delivery with the same `webhook-id`.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhook-deliveries
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Delivery'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/webhooks/:
    get:
      operationId: webhooks_list
      description: Where events are sent, signed per Standard Webhooks. To stop one,
        set `active` to false.
      parameters:
      - in: query
        name: active
        schema:
          type: boolean
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: name
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - name
          - -name
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - webhooks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedWebhookList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: webhooks_create
      description: Where events are sent, signed per Standard Webhooks. To stop one,
        set `active` to false.
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookWithSecretRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookWithSecret'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/webhooks/{id}/:
    get:
      operationId: webhooks_retrieve
      description: Where events are sent, signed per Standard Webhooks. To stop one,
        set `active` to false.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - webhooks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: webhooks_partial_update
      description: Where events are sent, signed per Standard Webhooks. To stop one,
        set `active` to false.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedWebhookRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/webhooks/{id}/rotate-secret/:
    post:
      operationId: webhooks_rotate_secret_create
      description: Sign with a new secret from now on.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhooks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookWithSecret'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/what-if/:
    get:
      operationId: what_if_retrieve
      description: A model's yearly failures and false accepts under another interval,
        rule or standard.
      parameters:
      - in: query
        name: interval
        schema:
          type: string
          minLength: 1
          maxLength: 100
      - in: query
        name: model
        schema:
          type: string
          minLength: 1
        required: true
      - in: query
        name: rule
        schema:
          type: string
          minLength: 1
      - in: query
        name: standard
        schema:
          type: string
          minLength: 1
      tags:
      - what-if
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WhatIf'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/:
    get:
      operationId: work_orders_list
      description: What must be done to instruments. `next_steps` says what each order
        allows.
      parameters:
      - in: query
        name: assigned_to
        schema:
          type: string
      - name: cursor
        in: query
        description: Where to go on, taken from `next`.
        schema:
          type: string
      - in: query
        name: due_before
        schema:
          type: string
          format: date
      - in: query
        name: instrument
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          x-spec-enum-id: 5e6c97c60002ef05
          enum:
          - adjustment
          - intermediate_check
          - recalibration
          - review
          - verification
        description: |-
          * `recalibration` - Recalibration
          * `adjustment` - Adjustment
          * `verification` - Verification
          * `review` - Review
          * `intermediate_check` - Intermediate check
      - name: limit
        in: query
        description: Rows in a page.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
          default: 100
      - in: query
        name: location
        schema:
          type: string
      - name: ordering
        in: query
        description: A minus sign reverses the order.
        schema:
          type: string
          enum:
          - id
          - -id
          - opened_at
          - -opened_at
          - due_on
          - -due_on
          - updated_at
          - -updated_at
      - name: search
        required: false
        in: query
        description: A search term.
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          x-spec-enum-id: d879b1f57cf6da5e
          enum:
          - cancelled
          - completed
          - open
        description: |-
          * `open` - Open
          * `completed` - Completed
          * `cancelled` - Cancelled
      - name: updated_since
        in: query
        description: Only what changed at or after this time.
        schema:
          type: string
          format: date-time
      tags:
      - work-orders
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedWorkOrderList'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/:
    get:
      operationId: work_orders_retrieve
      description: What must be done to instruments. `next_steps` says what each order
        allows.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      tags:
      - work-orders
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: work_orders_partial_update
      description: Assign an open order, or mark it as sent to an outside lab.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/If-Match'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedWorkOrderRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/accept/:
    post:
      operationId: work_orders_accept_create
      description: Accept the instrument as it was found.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StepRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/adjust/:
    post:
      operationId: work_orders_adjust_create
      description: Order an adjustment.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StepRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/adopt/:
    post:
      operationId: work_orders_adopt_create
      description: Take the measured values, or the errors as corrections, into its
        diagram.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StepRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/cancel/:
    post:
      operationId: work_orders_cancel_create
      description: Cancel a scheduled order.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StepRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/complete/:
    post:
      operationId: work_orders_complete_create
      description: Record an adjustment or repair. A verification order opens.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CompletionRequest'
            examples:
              AnAdjustment:
                summary: An adjustment
                value:
                  note: Gain adjusted
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/derate/:
    post:
      operationId: work_orders_derate_create
      description: Keep it in use on a wider diagram.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DeratingRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/repair/:
    post:
      operationId: work_orders_repair_create
      description: Order a repair, which ends as an adjustment does.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StepRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/retire/:
    post:
      operationId: work_orders_retire_create
      description: Retire the instrument.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StepRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/review/:
    post:
      operationId: work_orders_review_create
      description: Refer the instrument to a manager's review.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StepRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
  /api/v1/work-orders/{id}/withdraw/:
    post:
      operationId: work_orders_withdraw_create
      description: Withdraw the members that failed, and keep the set in limited service.
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]{1,18}$
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - work-orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StepRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WorkOrder'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
        '503':
          $ref: '#/components/responses/Unavailable'
components:
  schemas:
    Accuracy:
      type: object
      properties:
        unit:
          type: string
        correction:
          type: string
          description: To be added to the marked or indicated value.
        uncertainty:
          type: string
          description: At k = 2.
        tur:
          type: number
          format: double
          nullable: true
        members:
          type: array
          items:
            type: string
          description: Those of a set that make the value.
      required:
      - correction
      - tur
      - uncertainty
      - unit
    AdoptionRequest:
      type: object
      properties:
        kind:
          enum:
          - polynomial
          - platinum
          type: string
          x-spec-enum-id: aa47189761eae89f
          description: |-
            A polynomial by default.

            * `polynomial` - polynomial
            * `platinum` - platinum
        degree:
          type: integer
          maximum: 10
          minimum: 1
        through_origin:
          type: boolean
        function:
          type: string
          minLength: 1
          description: By default, each.
          maxLength: 200
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
        adopt:
          enum:
          - corrections
          - curve
          type: string
          description: |-
            * `corrections` - corrections
            * `curve` - curve
          x-spec-enum-id: 10d0c0754e9c909e
          default: corrections
        reason:
          type: string
          minLength: 1
          maxLength: 500
      required:
      - reason
    AmendmentRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          description: Printed on the new certificate.
          maxLength: 2000
        remarks:
          type: string
          description: In place of the check's note.
          maxLength: 10000
      required:
      - reason
    AppliedTemplate:
      type: object
      properties:
        model:
          $ref: '#/components/schemas/DeviceModel'
        procedure:
          $ref: '#/components/schemas/Procedure'
        instrument:
          type: string
          nullable: true
        guesses:
          type: array
          items:
            type: string
          description: What comes from no source, for the lab to confirm.
      required:
      - guesses
      - instrument
      - model
      - procedure
    Attention:
      type: object
      properties:
        overdue:
          type: array
          items:
            type: string
          description: By calendar or by use.
        due_soon:
          type: array
          items:
            type: string
          description: Within the lab's lead time or lead share of use, and not yet
            overdue.
        untraceable:
          type: array
          items:
            type: string
          description: In service, with a chain that is broken now.
      required:
      - due_soon
      - overdue
      - untraceable
    Break:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
        instrument:
          type: string
          nullable: true
        certificate:
          type: string
          nullable: true
      required:
      - certificate
      - code
      - instrument
      - message
    BudgetInput:
      type: object
      description: As the budget calculator takes it.
      properties:
        function:
          type: string
          nullable: true
          description: In a budget without an equation, the only function that it
            counts for.
          maxLength: 200
        value:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        unit:
          type: string
          nullable: true
          maxLength: 200
        readings:
          oneOf:
          - type: string
          - type: array
            items:
              type: string
        u:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        U:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        half_width:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        resolution:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        pooled_sd:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        count:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        group:
          type: string
          nullable: true
          maxLength: 200
        distribution:
          type: string
          nullable: true
          maxLength: 200
        beta:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        k:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        level:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        dof:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        reliability:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        difference:
          type: boolean
        description:
          type: string
          nullable: true
          maxLength: 200
        criterion:
          type: string
          nullable: true
          description: The label of a criterion whose value is this input's width.
          maxLength: 200
        gives:
          enum:
          - u
          - half_width
          - full_width
          type: string
          x-spec-enum-id: 74f4b6287dc4957b
          description: |-
            What that value is.

            * `u` - u
            * `half_width` - half_width
            * `full_width` - full_width
    BudgetInputRequest:
      type: object
      description: As the budget calculator takes it.
      properties:
        function:
          type: string
          nullable: true
          description: In a budget without an equation, the only function that it
            counts for.
          maxLength: 200
        value:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        unit:
          type: string
          nullable: true
          maxLength: 200
        readings:
          oneOf:
          - type: string
          - type: array
            items:
              type: string
        u:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        U:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        half_width:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        resolution:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        pooled_sd:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        count:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        group:
          type: string
          nullable: true
          maxLength: 200
        distribution:
          type: string
          nullable: true
          maxLength: 200
        beta:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        k:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        level:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        dof:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        reliability:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        difference:
          type: boolean
        description:
          type: string
          nullable: true
          maxLength: 200
        criterion:
          type: string
          nullable: true
          description: The label of a criterion whose value is this input's width.
          maxLength: 200
        gives:
          enum:
          - u
          - half_width
          - full_width
          type: string
          x-spec-enum-id: 74f4b6287dc4957b
          description: |-
            What that value is.

            * `u` - u
            * `half_width` - half_width
            * `full_width` - full_width
    BudgetLine:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        name:
          type: string
        u:
          type: number
          format: double
        dof:
          type: number
          format: double
          nullable: true
        distribution:
          type: string
          nullable: true
        share:
          type: number
          format: double
          nullable: true
      required:
      - name
      - u
    Buoyancy:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        method:
          type: string
          nullable: true
          description: adjusted, not_adjusted or room.
          maxLength: 200
        temperature_range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Of the room, in K.
    BuoyancyRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        method:
          type: string
          nullable: true
          description: adjusted, not_adjusted or room.
          maxLength: 200
        temperature_range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Of the room, in K.
    CalendarFeed:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        user:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
        location:
          type: string
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        owner_email:
          description: Only the instruments of this owner.
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        revoked_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
      required:
      - created_at
      - id
      - revision
      - revoked_at
      - updated_at
      - user
    CalendarFeedRequest:
      type: object
      properties:
        location:
          type: string
          minLength: 1
          nullable: true
        name:
          type: string
          minLength: 1
          maxLength: 100
        owner_email:
          description: Only the instruments of this owner.
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
    Candidate:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        instrument:
          type: string
        id:
          type: integer
        model:
          type: string
        role:
          type: string
          description: '`input`, or `output` if it reads a transducer''s output.'
        partner:
          type: string
          nullable: true
          description: The standard in the other role, if any.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        adequate:
          type: boolean
        usable:
          type: boolean
          description: A pass would count, if only by narrowed acceptance limits.
        points_covered:
          type: integer
        points_adequate:
          type: integer
        least_tur:
          type: number
          format: double
          nullable: true
        worst_pfa:
          type: number
          format: double
          nullable: true
        reasons:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
      required:
      - adequate
      - id
      - instrument
      - least_tur
      - model
      - partner
      - points_adequate
      - points_covered
      - reasons
      - role
      - usable
      - warnings
      - worst_pfa
    Capability:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        settings:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
            maxItems: 2
            minItems: 2
          description: The range of each setting, such as a frequency, that it holds
            for.
        kinds:
          type: array
          items:
            type: string
            maxLength: 100
          description: Words that the model's name, description or kind must have
            one of. Empty means any item.
          maxItems: 100
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        function:
          type: string
          description: The quantity, such as Length. Points are matched by their unit.
          maxLength: 100
        unit:
          type: string
          maxLength: 40
        lower:
          type: string
          title: From
          maxLength: 60
        upper:
          type: string
          title: To
          maxLength: 60
        uncertainty:
          type: string
          description: At about 95 %, such as '5 ppm + 1 µV' or 'Q[20 nm, 0.5e-6 L]'.
          maxLength: 200
      required:
      - created_at
      - id
      - lower
      - revision
      - uncertainty
      - unit
      - updated_at
      - upper
    CapabilityRequest:
      type: object
      properties:
        settings:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
              minLength: 1
            maxItems: 2
            minItems: 2
          description: The range of each setting, such as a frequency, that it holds
            for.
        kinds:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 100
          description: Words that the model's name, description or kind must have
            one of. Empty means any item.
          maxItems: 100
        function:
          type: string
          description: The quantity, such as Length. Points are matched by their unit.
          maxLength: 100
        unit:
          type: string
          minLength: 1
          maxLength: 40
        lower:
          type: string
          minLength: 1
          title: From
          maxLength: 60
        upper:
          type: string
          minLength: 1
          title: To
          maxLength: 60
        uncertainty:
          type: string
          minLength: 1
          description: At about 95 %, such as '5 ppm + 1 µV' or 'Q[20 nm, 0.5e-6 L]'.
          maxLength: 200
      required:
      - lower
      - uncertainty
      - unit
      - upper
    Cause:
      type: object
      properties:
        at:
          type: string
          format: date-time
        text:
          type: string
      required:
      - at
      - text
    CauseRequest:
      type: object
      properties:
        at:
          type: string
          format: date-time
        text:
          type: string
          minLength: 1
      required:
      - at
      - text
    Certificate:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        instrument:
          type: string
          readOnly: true
        laboratory:
          type: string
          readOnly: true
          nullable: true
        replaces:
          type: string
          readOnly: true
          nullable: true
        created_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        upstream:
          type: array
          items:
            type: string
          readOnly: true
        checks:
          type: array
          items:
            type: integer
          readOnly: true
        withdrawn_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        withdrawal_reason:
          type: string
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        number:
          type: string
          maxLength: 100
        calibrated_on:
          type: string
          format: date
        calibrated_at:
          type: string
          format: date-time
        due_on:
          type: string
          format: date
          nullable: true
        uncertainty:
          type: string
          description: At k = 2, where no point gives one, such as '2 ppm + 1 µV'.
          maxLength: 200
        points: {}
        adds_results:
          type: boolean
          description: It brings the results of the one it replaces, which has the
            same number.
        remarks:
          type: string
        linked:
          type: boolean
          readOnly: true
          description: It rests on other certificates.
        file:
          type: integer
          nullable: true
      required:
      - calibrated_at
      - calibrated_on
      - checks
      - created_at
      - created_by
      - id
      - instrument
      - laboratory
      - linked
      - number
      - replaces
      - upstream
      - withdrawal_reason
      - withdrawn_at
    CertificateRequest:
      type: object
      properties:
        instrument:
          type: string
          minLength: 1
        number:
          type: string
          minLength: 1
          maxLength: 100
        laboratory:
          type: string
          minLength: 1
        calibrated_on:
          type: string
          format: date
        calibrated_at:
          type: string
          format: date-time
          description: The moment, where the hour matters.
        due_on:
          type: string
          format: date
          nullable: true
          description: By default, from the interval.
        uncertainty:
          type: string
          description: At k = 2, where no point gives one.
          maxLength: 200
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        points:
          type: array
          items:
            $ref: '#/components/schemas/PointRequest'
          description: The final results. They are decided as a check.
          maxItems: 10000
        phase:
          enum:
          - as_found
          - as_left
          type: string
          x-spec-enum-id: 634e50760b236dae
          description: |-
            Of the points.

            * `as_found` - As found
            * `as_left` - As left
        as_found:
          type: array
          items:
            $ref: '#/components/schemas/PointRequest'
          description: The results before an adjustment.
          maxItems: 10000
        inspections:
          type: array
          items:
            $ref: '#/components/schemas/InspectionRequest'
          maxItems: 1000
        as_found_inspections:
          type: array
          items:
            $ref: '#/components/schemas/InspectionRequest'
          maxItems: 1000
        upstream:
          type: array
          items:
            type: string
            minLength: 1
        replaces:
          type: string
          minLength: 1
          nullable: true
        remarks:
          type: string
          maxLength: 10000
        file:
          allOf:
          - $ref: '#/components/schemas/OriginalFileRequest'
          description: The original. `files/ID/` gives it back.
      required:
      - calibrated_on
      - instrument
      - laboratory
      - number
    Chain:
      type: object
      properties:
        traceable:
          type: boolean
        breaks:
          type: array
          items:
            $ref: '#/components/schemas/Break'
        links:
          type: array
          items:
            $ref: '#/components/schemas/Link'
        truncated:
          type: boolean
          description: If so, page through `certificates/?rests_on=ID`.
      required:
      - breaks
      - links
      - traceable
      - truncated
    Change:
      type: object
      properties:
        field:
          type: string
          description: Its label, as people read it.
        old:
          nullable: true
        new:
          nullable: true
      required:
      - field
      - new
      - old
    Characteristics:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ScaleCharacteristics'
      required:
      - results
    ChartBand:
      type: object
      properties:
        'on':
          type: string
          format: date
        line:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
        lower:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
        upper:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
      required:
      - line
      - lower
      - 'on'
      - upper
    ChartReading:
      type: object
      properties:
        'on':
          type: string
          format: date
        value:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          description: The error.
        adjusted:
          type: boolean
      required:
      - adjusted
      - 'on'
      - value
    ChartSeries:
      type: object
      properties:
        readings:
          type: array
          items:
            $ref: '#/components/schemas/ChartReading'
        slope_per_year:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        slope_uncertainty:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        residual_sd:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        drifting:
          type: boolean
        band:
          type: array
          items:
            $ref: '#/components/schemas/ChartBand'
        outside_band:
          type: array
          items:
            $ref: '#/components/schemas/ChartReading'
      required:
      - band
      - drifting
      - outside_band
      - readings
      - residual_sd
      - slope_per_year
      - slope_uncertainty
    Check:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        status:
          enum:
          - draft
          - queued
          - decided
          - failed
          type: string
          description: |-
            * `draft` - Draft
            * `queued` - Queued
            * `decided` - Decided
            * `failed` - Job failed
          x-spec-enum-id: 8255fc8ece400607
        instrument:
          type: string
          readOnly: true
        performed_at:
          type: string
          format: date-time
        phase:
          enum:
          - as_found
          - as_left
          type: string
          description: |-
            * `as_found` - As found
            * `as_left` - As left
          x-spec-enum-id: 634e50760b236dae
        intermediate:
          type: boolean
          description: A check between calibrations.
        historic:
          type: boolean
          description: 'Imported and long settled: it joins the history and sets off
            nothing.'
        standards:
          type: array
          items:
            type: string
          readOnly: true
        rule:
          type: string
          nullable: true
          readOnly: true
        procedure:
          type: string
          readOnly: true
          nullable: true
        procedure_version:
          type: integer
          readOnly: true
          nullable: true
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        performed_by:
          type: string
          maxLength: 200
        submitted_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        note:
          type: string
        outside_certificate:
          type: integer
          nullable: true
          description: The certificate that these results were taken from.
        supersedes:
          type: integer
          nullable: true
        supersede_reason:
          type: string
        superseded_by:
          type: integer
          readOnly: true
          nullable: true
        verdict:
          enum:
          - pass
          - not_judged
          - conditional_pass
          - conditional_fail
          - fail
          - invalid
          - null
          type: string
          description: |-
            * `pass` - Pass
            * `not_judged` - Not judged
            * `conditional_pass` - Conditional pass
            * `conditional_fail` - Conditional fail
            * `fail` - Fail
            * `invalid` - Invalid
          x-spec-enum-id: 92f26e0717fef52b
          readOnly: true
          nullable: true
        action:
          enum:
          - none
          - repeat_check
          - update_diagram
          - return_to_service
          - review
          - adjust
          - null
          type: string
          description: |-
            * `none` - None
            * `repeat_check` - Repeat the check
            * `update_diagram` - Update the diagram
            * `return_to_service` - Return to service
            * `review` - Review
            * `adjust` - Adjust
          x-spec-enum-id: 4efaab21cca0bc6e
          readOnly: true
          nullable: true
        explanation:
          type: string
          readOnly: true
          nullable: true
        coded_explanation:
          allOf:
          - $ref: '#/components/schemas/Finding'
          readOnly: true
          nullable: true
        reasons:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
          readOnly: true
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
          readOnly: true
        flags:
          type: array
          items:
            $ref: '#/components/schemas/CheckFlag'
          readOnly: true
          description: Doubts that arose after the decision.
        traceable:
          type: boolean
          readOnly: true
          nullable: true
        released:
          type: boolean
          readOnly: true
        needs_signature:
          type: boolean
          readOnly: true
          nullable: true
        signed_by:
          type: string
          readOnly: true
          nullable: true
        signed_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        work_order:
          type: integer
          readOnly: true
          nullable: true
        certificate:
          type: string
          readOnly: true
          nullable: true
          description: Its number as first issued, before any amendment.
        diagram_version:
          type: integer
          readOnly: true
          nullable: true
        new_diagram_version:
          type: integer
          readOnly: true
          nullable: true
        decided_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        engine_version:
          type: string
          readOnly: true
          nullable: true
        seal:
          type: string
          readOnly: true
          nullable: true
        points:
          type: array
          items:
            $ref: '#/components/schemas/DecidedPoint'
          readOnly: true
        inspections:
          type: array
          items:
            $ref: '#/components/schemas/Inspection'
          readOnly: true
        criteria:
          type: array
          items:
            $ref: '#/components/schemas/DecidedCriterion'
          readOnly: true
        deviations:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
          readOnly: true
        figures:
          allOf:
          - $ref: '#/components/schemas/Figures'
          readOnly: true
          nullable: true
        job:
          type: integer
          nullable: true
        failure:
          type: string
          description: Why the job could not decide the check.
        revision:
          type: integer
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - action
      - certificate
      - coded_explanation
      - created_at
      - criteria
      - decided_at
      - deviations
      - diagram_version
      - engine_version
      - explanation
      - figures
      - flags
      - id
      - inspections
      - instrument
      - needs_signature
      - new_diagram_version
      - performed_at
      - points
      - procedure
      - procedure_version
      - reasons
      - released
      - revision
      - rule
      - seal
      - signed_at
      - signed_by
      - standards
      - submitted_by
      - superseded_by
      - traceable
      - updated_at
      - verdict
      - warnings
      - work_order
    CheckFlag:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        code:
          enum:
          - excursion
          - outside_usage_range
          - certificate_withdrawn
          - accreditation_withdrawn
          type: string
          description: |-
            * `excursion` - A standard had been harmed
            * `outside_usage_range` - A standard was outside its usage range
            * `certificate_withdrawn` - A certificate was withdrawn
            * `accreditation_withdrawn` - An accreditation was withdrawn
          x-spec-enum-id: 897bd8b27d07df7c
        message:
          type: string
        created_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - code
      - created_at
      - id
      - message
    CheckList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Check'
        next:
          type: string
          nullable: true
          description: Always null.
      required:
      - next
      - results
    CheckOrList:
      oneOf:
      - $ref: '#/components/schemas/Check'
      - $ref: '#/components/schemas/CheckList'
    CheckPreview:
      type: object
      properties:
        verdict:
          enum:
          - pass
          - not_judged
          - conditional_pass
          - conditional_fail
          - fail
          - invalid
          type: string
          description: |-
            * `pass` - Pass
            * `not_judged` - Not judged
            * `conditional_pass` - Conditional pass
            * `conditional_fail` - Conditional fail
            * `fail` - Fail
            * `invalid` - Invalid
          x-spec-enum-id: 92f26e0717fef52b
        action:
          enum:
          - none
          - repeat_check
          - update_diagram
          - return_to_service
          - review
          - adjust
          type: string
          description: |-
            * `none` - None
            * `repeat_check` - Repeat the check
            * `update_diagram` - Update the diagram
            * `return_to_service` - Return to service
            * `review` - Review
            * `adjust` - Adjust
          x-spec-enum-id: 4efaab21cca0bc6e
        rule:
          type: string
        traceable:
          type: boolean
        reasons:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        deviations:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        criteria:
          type: array
          items:
            $ref: '#/components/schemas/DecidedCriterion'
        points:
          type: array
          items:
            $ref: '#/components/schemas/DecidedPoint'
          description: In the order sent. An invalid check has none.
      required:
      - action
      - criteria
      - deviations
      - points
      - reasons
      - rule
      - traceable
      - verdict
      - warnings
    CheckRequest:
      type: object
      properties:
        instrument:
          type: string
          minLength: 1
        performed_at:
          type: string
          format: date-time
          description: By default, now.
        phase:
          enum:
          - as_found
          - as_left
          type: string
          description: |-
            * `as_found` - As found
            * `as_left` - As left
          x-spec-enum-id: 634e50760b236dae
        intermediate:
          type: boolean
        standards:
          type: array
          items:
            type: string
            minLength: 1
        rule:
          type: string
          minLength: 1
          nullable: true
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        procedure:
          type: string
          minLength: 1
          nullable: true
          description: Its latest version is followed, and the points then need only
            their readings.
        points:
          type: array
          items:
            $ref: '#/components/schemas/PointRequest'
          maxItems: 10000
        inspections:
          type: array
          items:
            $ref: '#/components/schemas/InspectionRequest'
          maxItems: 1000
        criteria:
          type: array
          items:
            $ref: '#/components/schemas/CriterionRequest'
          maxItems: 1000
        performed_by:
          type: string
          maxLength: 200
        note:
          type: string
          maxLength: 10000
        draft:
          type: boolean
          description: Keep it without deciding it.
      required:
      - instrument
    CheckVerification:
      type: object
      properties:
        verified:
          type: boolean
        seal:
          type: string
          nullable: true
          description: To compare with the one on the certificate.
        recomputed:
          type: boolean
          description: False for an invalid check, or one without readings.
        findings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
      required:
      - findings
      - recomputed
      - seal
      - verified
    ColumnMapping:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        kind:
          enum:
          - register
          - history
          - sheet
          - log
          - certificate
          type: string
          description: |-
            * `register` - Instrument register
            * `history` - Past calibrations
            * `sheet` - Data sheet
            * `log` - Logger export
            * `certificate` - Digital Calibration Certificate
          x-spec-enum-id: 18fb7f32ac390d66
        columns:
          type: object
          additionalProperties:
            type: string
        revision:
          type: integer
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - columns
      - created_at
      - id
      - kind
      - name
      - revision
      - updated_at
    ColumnMappingRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 100
        kind:
          enum:
          - register
          - history
          - sheet
          - log
          - certificate
          type: string
          description: |-
            * `register` - Instrument register
            * `history` - Past calibrations
            * `sheet` - Data sheet
            * `log` - Logger export
            * `certificate` - Digital Calibration Certificate
          x-spec-enum-id: 18fb7f32ac390d66
        columns:
          type: object
          additionalProperties:
            type: string
      required:
      - columns
      - kind
      - name
    ComparedPoint:
      type: object
      properties:
        point:
          type: string
          description: In words, with its member, setting and direction.
        function:
          type: string
        unit:
          type: string
        nominal:
          type: string
        first_error:
          type: string
        second_error:
          type: string
        difference:
          type: string
          description: The first error less the second.
        uncertainty:
          type: string
          description: Of the difference, at k = 2.
        covariance:
          type: string
        correlation:
          type: number
          format: double
        shared_standards:
          type: array
          items:
            type: string
        en:
          type: number
          format: double
          nullable: true
        en_satisfactory:
          type: boolean
        compatible:
          type: boolean
          description: Whether the two bands share a value.
      required:
      - compatible
      - correlation
      - covariance
      - difference
      - en
      - en_satisfactory
      - first_error
      - function
      - nominal
      - point
      - second_error
      - shared_standards
      - uncertainty
      - unit
    Comparison:
      type: object
      properties:
        points:
          type: array
          items:
            $ref: '#/components/schemas/ComparedPoint'
      required:
      - points
    CompletionRequest:
      type: object
      properties:
        note:
          type: string
          maxLength: 10000
        performed_at:
          type: string
          format: date-time
          description: When the adjustment was made. No earlier check then counts
            as as-left.
    ControlChart:
      type: object
      properties:
        point:
          type: string
        member:
          type: string
          description: Empty if it is known by its value.
        withdrawn:
          type: boolean
          description: It is of a member that is out of use.
        overloads:
          type: array
          items:
            type: string
            format: date
          description: The days on which it read OL.
        unit:
          type: string
        current:
          type: boolean
          description: False if it may have been adjusted since the last reading.
        series:
          type: array
          items:
            $ref: '#/components/schemas/ChartSeries'
          description: An adjustment starts another.
        lower:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        upper:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        confidence:
          type: number
          format: double
        leaves_on:
          type: string
          format: date
          nullable: true
        statement:
          type: string
      required:
      - confidence
      - current
      - leaves_on
      - lower
      - member
      - overloads
      - point
      - series
      - statement
      - unit
      - upper
      - withdrawn
    ControlCharts:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ControlChart'
        next:
          type: string
          nullable: true
      required:
      - next
      - results
    Correction:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        member:
          type: string
          nullable: true
          description: Which member of a set it is assigned to.
          maxLength: 200
        function:
          type: string
          nullable: true
          maxLength: 200
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        unit:
          type: string
          maxLength: 40
        at:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          description: The marked or indicated value.
        correction:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          description: The true value is at + correction.
        standard_uncertainty:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
      required:
      - at
      - correction
      - standard_uncertainty
      - unit
    CorrectionRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        member:
          type: string
          nullable: true
          description: Which member of a set it is assigned to.
          maxLength: 200
        function:
          type: string
          nullable: true
          maxLength: 200
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        unit:
          type: string
          minLength: 1
          maxLength: 40
        at:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
          description: The marked or indicated value.
        correction:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
          description: The true value is at + correction.
        standard_uncertainty:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
      required:
      - at
      - correction
      - standard_uncertainty
      - unit
    Criterion:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        label:
          type: string
          maxLength: 200
        statistic:
          enum:
          - standard_deviation
          - coefficient_of_variation
          - range
          - hysteresis
          - greatest_deviation
          - difference
          type: string
          description: |-
            * `standard_deviation` - standard_deviation
            * `coefficient_of_variation` - coefficient_of_variation
            * `range` - range
            * `hysteresis` - hysteresis
            * `greatest_deviation` - greatest_deviation
            * `difference` - difference
          x-spec-enum-id: 0be9762cdfb03ce0
        points:
          type: array
          items:
            type: integer
            maximum: 10000
            minimum: 1
          description: Counted from 1. By default, all.
          maxItems: 10000
        lower:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: With no limit, it is only reported.
        upper:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
      required:
      - label
      - statistic
    CriterionRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        label:
          type: string
          minLength: 1
          maxLength: 200
        statistic:
          enum:
          - standard_deviation
          - coefficient_of_variation
          - range
          - hysteresis
          - greatest_deviation
          - difference
          type: string
          description: |-
            * `standard_deviation` - standard_deviation
            * `coefficient_of_variation` - coefficient_of_variation
            * `range` - range
            * `hysteresis` - hysteresis
            * `greatest_deviation` - greatest_deviation
            * `difference` - difference
          x-spec-enum-id: 0be9762cdfb03ce0
        points:
          type: array
          items:
            type: integer
            maximum: 10000
            minimum: 1
          description: Counted from 1. By default, all.
          maxItems: 10000
        lower:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: With no limit, it is only reported.
        upper:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
      required:
      - label
      - statistic
    Curve:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        function:
          type: string
          nullable: true
          maxLength: 200
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Without it, the curve holds for every range of the function.
        unit:
          type: string
          description: Of the value.
          maxLength: 40
        reading_unit:
          type: string
          nullable: true
          description: With it the curve converts readings, and without it corrects
            them.
          maxLength: 200
        kind:
          enum:
          - identity
          - constant
          - polynomial
          - table
          - square_root
          - platinum
          - thermocouple
          type: string
          description: |-
            * `identity` - identity
            * `constant` - constant
            * `polynomial` - polynomial
            * `table` - table
            * `square_root` - square_root
            * `platinum` - platinum
            * `thermocouple` - thermocouple
          x-spec-enum-id: fd83c94c5fc7021d
        constant:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Value over reading.
        u:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The constant's standard uncertainty.
        coefficients:
          type: array
          items:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
          description: The constant term first.
        covariance:
          type: array
          items:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
        gives:
          enum:
          - value
          - reading
          type: string
          description: |-
            * `value` - value
            * `reading` - reading
          x-spec-enum-id: 3c8ba876eda602ff
        to:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: With from, the range of a polynomial's argument.
        points:
          type: array
          items:
            $ref: '#/components/schemas/CurveEntry'
          maxItems: 10000
        r0:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'A platinum thermometer''s resistance at 0 °C: 100 Ω by default.'
        a:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: With b and c, its own coefficients. By default those of IEC
            60751.
        b:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        c:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        type:
          type: string
          nullable: true
          description: 'A thermocouple''s letter: B, E, J, K, N, R, S or T.'
          maxLength: 200
        reference_junction:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'Its temperature: 0 °C by default.'
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        fit:
          description: A fit, as the product wrote it.
        residual_sd:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        uncertainties:
          type: array
          items:
            type: object
            additionalProperties:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
        from:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
      required:
      - kind
      - unit
    CurveEntry:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        reading:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
        value:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
        u:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The value's standard uncertainty.
      required:
      - reading
      - value
    CurveEntryRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        reading:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
        value:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
        u:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The value's standard uncertainty.
      required:
      - reading
      - value
    CurveRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        function:
          type: string
          nullable: true
          maxLength: 200
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Without it, the curve holds for every range of the function.
        unit:
          type: string
          minLength: 1
          description: Of the value.
          maxLength: 40
        reading_unit:
          type: string
          nullable: true
          description: With it the curve converts readings, and without it corrects
            them.
          maxLength: 200
        kind:
          enum:
          - identity
          - constant
          - polynomial
          - table
          - square_root
          - platinum
          - thermocouple
          type: string
          description: |-
            * `identity` - identity
            * `constant` - constant
            * `polynomial` - polynomial
            * `table` - table
            * `square_root` - square_root
            * `platinum` - platinum
            * `thermocouple` - thermocouple
          x-spec-enum-id: fd83c94c5fc7021d
        constant:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Value over reading.
        u:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The constant's standard uncertainty.
        coefficients:
          type: array
          items:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: The constant term first.
        covariance:
          type: array
          items:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              minLength: 1
        gives:
          enum:
          - value
          - reading
          type: string
          description: |-
            * `value` - value
            * `reading` - reading
          x-spec-enum-id: 3c8ba876eda602ff
        to:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: With from, the range of a polynomial's argument.
        points:
          type: array
          items:
            $ref: '#/components/schemas/CurveEntryRequest'
          maxItems: 10000
        r0:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'A platinum thermometer''s resistance at 0 °C: 100 Ω by default.'
        a:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: With b and c, its own coefficients. By default those of IEC
            60751.
        b:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        c:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        type:
          type: string
          nullable: true
          description: 'A thermocouple''s letter: B, E, J, K, N, R, S or T.'
          maxLength: 200
        reference_junction:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'Its temperature: 0 °C by default.'
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        fit:
          description: A fit, as the product wrote it.
        residual_sd:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        uncertainties:
          type: array
          items:
            type: object
            additionalProperties:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              minLength: 1
        from:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
      required:
      - kind
      - unit
    DecidedCriterion:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        label:
          type: string
          maxLength: 200
        statistic:
          enum:
          - standard_deviation
          - coefficient_of_variation
          - range
          - hysteresis
          - greatest_deviation
          - difference
          type: string
          description: |-
            * `standard_deviation` - standard_deviation
            * `coefficient_of_variation` - coefficient_of_variation
            * `range` - range
            * `hysteresis` - hysteresis
            * `greatest_deviation` - greatest_deviation
            * `difference` - difference
          x-spec-enum-id: 0be9762cdfb03ce0
        points:
          type: array
          items:
            type: integer
            maximum: 10000
            minimum: 1
          description: Counted from 1. By default, all.
          maxItems: 10000
        lower:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: With no limit, it is only reported.
        upper:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        value:
          type: string
          nullable: true
        unit:
          type: string
          nullable: true
        verdict:
          type: string
          nullable: true
        dof:
          type: number
          format: double
          nullable: true
      required:
      - label
      - statistic
    DecidedPoint:
      type: object
      description: Until the check is decided, a point holds only what was sent.
      properties:
        member:
          type: string
          nullable: true
        judge:
          type: string
          nullable: true
        members:
          type: array
          items: {}
          description: Each has its standard, member, nominal, correction, value and
            standard_uncertainty.
        dominant:
          description: Where rectangular terms dominate, as the budget calculator
            gives it.
        output:
          $ref: '#/components/schemas/Output'
        in_scope:
          type: boolean
          nullable: true
          description: Null if the lab has no capability.
        function:
          type: string
          nullable: true
        unit:
          type: string
          nullable: true
        range:
          type: string
          nullable: true
        nominal:
          type: string
          nullable: true
        reading:
          type: string
          nullable: true
        error:
          type: string
          nullable: true
        readings:
          type: array
          items:
            type: string
        standard:
          type: string
          nullable: true
        tolerance:
          type: string
          nullable: true
        lower:
          type: string
          nullable: true
        upper:
          type: string
          nullable: true
        acceptance_lower:
          type: string
          nullable: true
        acceptance_upper:
          type: string
          nullable: true
        guard_band:
          type: string
          nullable: true
        uncertainty:
          type: string
          nullable: true
        standard_uncertainty:
          type: string
          nullable: true
        prior_source:
          type: string
          nullable: true
        tur:
          type: number
          format: double
          nullable: true
        tur_standard:
          type: number
          format: double
          nullable: true
        itp:
          type: number
          format: double
          nullable: true
        pfa:
          type: number
          format: double
          nullable: true
        pfr:
          type: number
          format: double
          nullable: true
        conditional_pfa:
          type: number
          format: double
          nullable: true
        conformance_probability:
          type: number
          format: double
          nullable: true
        posterior_conformance_probability:
          type: number
          format: double
          nullable: true
        in_tolerance:
          type: boolean
        tur_adequate:
          type: boolean
        verdict:
          enum:
          - pass
          - not_judged
          - conditional_pass
          - conditional_fail
          - fail
          - invalid
          type: string
          description: |-
            * `pass` - Pass
            * `not_judged` - Not judged
            * `conditional_pass` - Conditional pass
            * `conditional_fail` - Conditional fail
            * `fail` - Fail
            * `invalid` - Invalid
          x-spec-enum-id: 92f26e0717fef52b
        budget:
          type: array
          items:
            $ref: '#/components/schemas/BudgetLine'
        notes:
          type: array
          items:
            type: string
    Delivery:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        webhook:
          type: integer
          readOnly: true
        event:
          type: integer
          readOnly: true
        kind:
          type: string
          readOnly: true
        status:
          enum:
          - pending
          - delivered
          - failed
          type: string
          description: |-
            * `pending` - Pending
            * `delivered` - Delivered
            * `failed` - Failed
          x-spec-enum-id: 99733768b07b9048
          readOnly: true
        attempts:
          type: array
          items:
            $ref: '#/components/schemas/DeliveryAttempt'
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - attempts
      - created_at
      - event
      - id
      - kind
      - status
      - updated_at
      - webhook
    DeliveryAttempt:
      type: object
      properties:
        at:
          type: string
          format: date-time
        status:
          type: integer
          nullable: true
          description: The receiver's HTTP status, if it gave one.
        error:
          type: string
      required:
      - at
      - error
      - status
    DeratingRequest:
      type: object
      properties:
        note:
          type: string
          minLength: 1
          maxLength: 10000
        diagram:
          type: array
          items:
            $ref: '#/components/schemas/RowRequest'
          description: The rows of the wider diagram.
          maxItems: 10000
      required:
      - diagram
      - note
    DeviceModel:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        rule:
          type: string
          nullable: true
        interval:
          type: string
          nullable: true
          maxLength: 100
        diagram:
          type: array
          items:
            $ref: '#/components/schemas/Row'
        curves:
          type: array
          items:
            $ref: '#/components/schemas/Curve'
        dynamics:
          $ref: '#/components/schemas/Dynamics'
        dynamic_response:
          type: object
          additionalProperties: {}
          nullable: true
          readOnly: true
          description: 'From `dynamics`: settling time in seconds, overshoot, and
            bandwidths in hertz.'
        diagram_version:
          type: integer
          readOnly: true
          nullable: true
        safety:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
            maxItems: 2
            minItems: 2
          description: What it may meet in use without harm, by influence quantity.
        storage:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
            maxItems: 2
            minItems: 2
          description: What it may meet while stored, by influence quantity.
        measurand_safety:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
            maxItems: 2
            minItems: 2
          description: What it may be given without an overload, by function.
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 200
        manufacturer:
          type: string
          maxLength: 200
        description:
          type: string
          maxLength: 500
        kind:
          enum:
          - instrument
          - material_measure
          - calibrator
          type: string
          description: |-
            * `instrument` - Indicating instrument
            * `material_measure` - Material measure
            * `calibrator` - Calibrator
          x-spec-enum-id: f2b923e49ef8cf96
        adjustable:
          type: boolean
        accuracy_class:
          type: string
          description: With a class, limits stay on the marked value.
          maxLength: 40
        limits_on:
          enum:
          - marked
          - assigned
          - ''
          type: string
          x-spec-enum-id: 236b468c294444ae
          description: |-
            For a material measure. Empty means marked if it has a class, or limits that are values, one-sided or asymmetric.

            * `marked` - The marked value: a plug gauge, a pin, a weight of a class
            * `assigned` - The assigned value: a standard resistor, used with its value
        intermediate_interval:
          type: string
          description: The time between intermediate checks, such as '3 months'.
          maxLength: 100
        resolution:
          type: string
          description: For diagram rows that state none, such as '0.01 °C'.
          maxLength: 200
        repeatability:
          type: string
          description: A standard deviation, used when a point has one reading.
          maxLength: 200
        stability:
          type: string
          description: The most an assigned value may move within an interval, such
            as '2 ppm'.
          maxLength: 200
        wringing:
          type: string
          description: 'For gauge blocks: the half-width that each joint adds, such
            as ''0.02 µm''.'
          maxLength: 200
        threshold:
          type: string
          maxLength: 200
        hysteresis:
          type: string
          maxLength: 200
        linearity:
          type: string
          maxLength: 200
        sensitivity:
          type: string
          maxLength: 200
        warm_up_time:
          type: string
          maxLength: 200
        position:
          type: string
          maxLength: 200
        zeroing:
          type: string
          maxLength: 200
        output_conditions:
          type: string
          maxLength: 200
        notes:
          type: string
      required:
      - created_at
      - diagram_version
      - dynamic_response
      - id
      - name
      - revision
      - updated_at
    DeviceModelRequest:
      type: object
      properties:
        rule:
          type: string
          minLength: 1
          nullable: true
        interval:
          type: string
          nullable: true
          maxLength: 100
        diagram:
          type: array
          items:
            $ref: '#/components/schemas/RowRequest'
        curves:
          type: array
          items:
            $ref: '#/components/schemas/CurveRequest'
        dynamics:
          $ref: '#/components/schemas/DynamicsRequest'
        safety:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
              minLength: 1
            maxItems: 2
            minItems: 2
          description: What it may meet in use without harm, by influence quantity.
        storage:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
              minLength: 1
            maxItems: 2
            minItems: 2
          description: What it may meet while stored, by influence quantity.
        measurand_safety:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
              minLength: 1
            maxItems: 2
            minItems: 2
          description: What it may be given without an overload, by function.
        reason:
          type: string
          writeOnly: true
          minLength: 1
          description: Why it changes, for the audit trail.
          maxLength: 500
        name:
          type: string
          minLength: 1
          maxLength: 200
        manufacturer:
          type: string
          maxLength: 200
        description:
          type: string
          maxLength: 500
        kind:
          enum:
          - instrument
          - material_measure
          - calibrator
          type: string
          description: |-
            * `instrument` - Indicating instrument
            * `material_measure` - Material measure
            * `calibrator` - Calibrator
          x-spec-enum-id: f2b923e49ef8cf96
        adjustable:
          type: boolean
        accuracy_class:
          type: string
          description: With a class, limits stay on the marked value.
          maxLength: 40
        limits_on:
          enum:
          - marked
          - assigned
          - ''
          type: string
          x-spec-enum-id: 236b468c294444ae
          description: |-
            For a material measure. Empty means marked if it has a class, or limits that are values, one-sided or asymmetric.

            * `marked` - The marked value: a plug gauge, a pin, a weight of a class
            * `assigned` - The assigned value: a standard resistor, used with its value
        intermediate_interval:
          type: string
          description: The time between intermediate checks, such as '3 months'.
          maxLength: 100
        resolution:
          type: string
          description: For diagram rows that state none, such as '0.01 °C'.
          maxLength: 200
        repeatability:
          type: string
          description: A standard deviation, used when a point has one reading.
          maxLength: 200
        stability:
          type: string
          description: The most an assigned value may move within an interval, such
            as '2 ppm'.
          maxLength: 200
        wringing:
          type: string
          description: 'For gauge blocks: the half-width that each joint adds, such
            as ''0.02 µm''.'
          maxLength: 200
        threshold:
          type: string
          maxLength: 200
        hysteresis:
          type: string
          maxLength: 200
        linearity:
          type: string
          maxLength: 200
        sensitivity:
          type: string
          maxLength: 200
        warm_up_time:
          type: string
          maxLength: 200
        position:
          type: string
          maxLength: 200
        zeroing:
          type: string
          maxLength: 200
        output_conditions:
          type: string
          maxLength: 200
        notes:
          type: string
      required:
      - name
    Diagram:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        model:
          type: string
          readOnly: true
        instrument:
          type: string
          readOnly: true
          nullable: true
        rows:
          type: array
          items:
            $ref: '#/components/schemas/Row'
          readOnly: true
          maxItems: 10000
        corrections:
          type: array
          items:
            $ref: '#/components/schemas/Correction'
          readOnly: true
          maxItems: 10000
        curves:
          type: array
          items:
            $ref: '#/components/schemas/Curve'
          readOnly: true
          maxItems: 10000
        created_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        check:
          type: integer
          readOnly: true
          nullable: true
          description: The check that this version came from, if any.
        created_at:
          type: string
          format: date-time
          readOnly: true
        version:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        since:
          type: string
          format: date-time
          nullable: true
          description: The moment from which it describes the instrument. Empty means
            always.
        reason:
          type: string
          maxLength: 500
      required:
      - check
      - corrections
      - created_at
      - created_by
      - curves
      - id
      - instrument
      - model
      - rows
      - version
    DiagramRevisionRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
        rows:
          type: array
          items:
            $ref: '#/components/schemas/RowRequest'
          maxItems: 10000
        corrections:
          type: array
          items:
            $ref: '#/components/schemas/CorrectionRequest'
          maxItems: 10000
        curves:
          type: array
          items:
            $ref: '#/components/schemas/CurveRequest'
          maxItems: 10000
      required:
      - reason
    Disposition:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        kind:
          enum:
          - no_action
          - owner_notified
          - recheck
          - product_held
          type: string
          description: |-
            * `no_action` - No action needed
            * `owner_notified` - Owner notified
            * `recheck` - Check it again
            * `product_held` - Product held or recalled
          x-spec-enum-id: 7af2f62168a19884
        note:
          type: string
        created_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - created_at
      - created_by
      - id
      - kind
    DispositionRequest:
      type: object
      properties:
        kind:
          enum:
          - no_action
          - owner_notified
          - recheck
          - product_held
          type: string
          description: |-
            * `no_action` - No action needed
            * `owner_notified` - Owner notified
            * `recheck` - Check it again
            * `product_held` - Product held or recalled
          x-spec-enum-id: 7af2f62168a19884
        note:
          type: string
          maxLength: 10000
        items:
          type: array
          items:
            type: integer
            maximum: 1000000000000000000
            minimum: 1
            format: int64
          maxItems: 10000
        impacts:
          type: array
          items:
            enum:
            - worse
            - unknown
            - better
            - unchanged
            type: string
            description: |-
              * `worse` - Worse
              * `unknown` - Unknown
              * `better` - Better
              * `unchanged` - Unchanged
            x-spec-enum-id: 3e4c92c748dabe25
          description: 'In place of items: all with these impacts that have no disposition
            yet.'
      required:
      - kind
    Dynamics:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        order:
          type: integer
          maximum: 2
          minimum: 1
        time_constant:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: First order, such as '2.5 s'.
        natural_frequency:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Second order, such as '50 Hz'.
        natural_angular_frequency:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        damping:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        band:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'For settling, as a fraction of the step: 0.02 by default.'
        gain_limit:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: For the usable bandwidth, as a fraction.
        phase_limit:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: For the usable bandwidth, in degrees.
    DynamicsRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        order:
          type: integer
          maximum: 2
          minimum: 1
        time_constant:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: First order, such as '2.5 s'.
        natural_frequency:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Second order, such as '50 Hz'.
        natural_angular_frequency:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        damping:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        band:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'For settling, as a fraction of the step: 0.02 by default.'
        gain_limit:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: For the usable bandwidth, as a fraction.
        phase_limit:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: For the usable bandwidth, in degrees.
    Event:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        position:
          type: integer
          readOnly: true
          nullable: true
        kind:
          type: string
          readOnly: true
        subject_type:
          type: string
          readOnly: true
        subject_id:
          type: integer
          readOnly: true
        data:
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - created_at
      - data
      - id
      - kind
      - position
      - subject_id
      - subject_type
    Excursion:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        instrument:
          type: string
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        cause:
          type: string
          description: The quantity or the event.
          maxLength: 200
        description:
          type: string
        first_at:
          type: string
          format: date-time
          title: First met
        last_at:
          type: string
          format: date-time
          title: Last met
        work_order:
          type: integer
          nullable: true
          description: Empty if the instrument had already passed a later check when
            this was reported.
      required:
      - cause
      - created_at
      - description
      - first_at
      - id
      - instrument
      - last_at
      - revision
      - updated_at
    Exposure:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        instrument:
          type: string
          readOnly: true
          nullable: true
        location:
          type: string
          readOnly: true
          nullable: true
        created_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        at:
          type: string
          format: date-time
        state:
          enum:
          - in_use
          - stored
          - ''
          type: string
          x-spec-enum-id: 74858b91c93ebeaf
          description: |-
            Empty means as the register had it.

            * `in_use` - In use
            * `stored` - Stored
        conditions: {}
        measurand:
          description: What was applied, by function.
        event:
          enum:
          - drop
          - broken_seal
          - overload
          - liquid
          - other
          - ''
          type: string
          description: |-
            * `drop` - Drop or blow
            * `broken_seal` - Broken seal
            * `overload` - Overload
            * `liquid` - Liquid ingress
            * `other` - Other mishap
          x-spec-enum-id: 9bac6ce5828d4591
        note:
          type: string
          maxLength: 500
      required:
      - at
      - created_at
      - created_by
      - id
      - instrument
      - location
    ExposureRequest:
      type: object
      properties:
        at:
          type: string
          format: date-time
          description: By default, now.
        state:
          enum:
          - in_use
          - stored
          type: string
          x-spec-enum-id: 74858b91c93ebeaf
          description: |-
            By default, as the register had it then.

            * `in_use` - In use
            * `stored` - Stored
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        measurand:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: 'What was applied, by function: {"DCV": "1500 V"}.'
        event:
          enum:
          - drop
          - broken_seal
          - overload
          - liquid
          - other
          type: string
          description: |-
            * `drop` - Drop or blow
            * `broken_seal` - Broken seal
            * `overload` - Overload
            * `liquid` - Liquid ingress
            * `other` - Other mishap
          x-spec-enum-id: 9bac6ce5828d4591
        note:
          type: string
          maxLength: 500
        instrument:
          type: string
          minLength: 1
        location:
          type: string
          minLength: 1
        readings:
          type: array
          items:
            $ref: '#/components/schemas/ReadingRequest'
          description: A series, in place of one reading. A `state` beside it holds
            for all of them.
          maxItems: 100000
          minItems: 1
    Extension:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        instrument:
          type: string
        approved_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        calibrated_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
          description: The calibration that it extends.
        original_due_on:
          type: string
          format: date
          readOnly: true
          title: Original due date
        due_on:
          type: string
          format: date
          title: Extended to
        reason:
          type: string
        warning:
          type: string
          readOnly: true
      required:
      - approved_by
      - calibrated_at
      - created_at
      - due_on
      - id
      - instrument
      - original_due_on
      - reason
      - warning
    ExtensionRequest:
      type: object
      properties:
        instrument:
          type: string
          minLength: 1
        due_on:
          type: string
          format: date
          title: Extended to
        reason:
          type: string
          minLength: 1
      required:
      - due_on
      - instrument
      - reason
    Figures:
      type: object
      description: What the balance or pipette method worked out, under the names
        that its calculator gives.
      properties:
        method:
          type: string
        unit:
          type: string
        standard_deviation:
          type: string
          nullable: true
          description: 'Balance: of the repeatability test.'
        weighings:
          type: integer
          description: 'Balance: how many that test had.'
        eccentricity:
          type: string
          nullable: true
          description: 'Balance: the greatest difference from the centre.'
        eccentric_load:
          type: string
          nullable: true
          description: 'Balance: the load that showed it.'
        greatest_load:
          type: string
          nullable: true
          description: 'Balance: up to which it was calibrated.'
        in_use:
          type: object
          additionalProperties: {}
          nullable: true
        minimum_weight:
          type: string
          nullable: true
          description: 'Balance: for the procedure''s requirement.'
        usp_minimum_weight:
          type: string
          nullable: true
          description: 'Balance: from ten weighings or more.'
        warnings:
          type: array
          items:
            type: string
        settings:
          type: array
          items:
            type: object
            additionalProperties: {}
          description: 'Pipette: one for each point.'
        given:
          type: object
          additionalProperties: {}
          description: What the figures rest on, beside the points and criteria.
      required:
      - given
      - method
      - unit
    Finding:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        code:
          type: string
        message:
          type: string
        wording:
          type: string
          description: Which of the code's sentences this is.
        params:
          type: object
          additionalProperties: {}
          description: What the sentence was filled in with.
      required:
      - code
      - message
    Fitness:
      type: object
      properties:
        tag:
          type: string
        fit:
          type: boolean
        reasons:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        status:
          enum:
          - uncalibrated
          - in_service
          - out_of_service
          - retired
          - null
          type: string
          description: |-
            * `uncalibrated` - Uncalibrated
            * `in_service` - In service
            * `out_of_service` - Out of service
            * `retired` - Retired
          x-spec-enum-id: 356d50f4d1766a75
          nullable: true
        due_on:
          type: string
          format: date
          nullable: true
        accuracy:
          allOf:
          - $ref: '#/components/schemas/Accuracy'
          nullable: true
      required:
      - accuracy
      - due_on
      - fit
      - reasons
      - status
      - tag
      - warnings
    FitnessAnswer:
      type: object
      properties:
        at:
          type: string
          format: date-time
        results:
          type: array
          items:
            $ref: '#/components/schemas/Fitness'
        next:
          type: string
          nullable: true
          description: 'Always null: every tag is answered at once.'
      required:
      - at
      - next
      - results
    FitnessRequest:
      type: object
      properties:
        at:
          type: string
          format: date-time
          description: By default, now. A date means the end of that day.
        function:
          type: string
          minLength: 1
          maxLength: 200
        value:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
          description: The value to be measured or applied.
        unit:
          type: string
          minLength: 1
          maxLength: 40
        tolerance:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
          description: That of the thing to be measured, such as '0.1 %'.
        least_tur:
          type: number
          format: double
          maximum: 1000000.0
          minimum: 0
          description: By default, that of the lab's default rule.
        tags:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
          maxItems: 10000
          minItems: 1
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
      required:
      - tags
    Fits:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ScaleFit'
      required:
      - results
    Flag:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        check:
          type: integer
          readOnly: true
        instrument:
          type: string
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        code:
          enum:
          - excursion
          - outside_usage_range
          - certificate_withdrawn
          - accreditation_withdrawn
          type: string
          description: |-
            * `excursion` - A standard had been harmed
            * `outside_usage_range` - A standard was outside its usage range
            * `certificate_withdrawn` - A certificate was withdrawn
            * `accreditation_withdrawn` - An accreditation was withdrawn
          x-spec-enum-id: 897bd8b27d07df7c
        source:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
          description: The id of the excursion, standard, certificate or laboratory,
            according to the code.
        message:
          type: string
      required:
      - check
      - code
      - created_at
      - id
      - instrument
      - message
      - source
    Forecast:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/MonthLoad'
        next:
          type: string
          nullable: true
      required:
      - next
      - results
    Import:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        kind:
          enum:
          - register
          - history
          - sheet
          - log
          - certificate
          type: string
          description: |-
            * `register` - Instrument register
            * `history` - Past calibrations
            * `sheet` - Data sheet
            * `log` - Logger export
            * `certificate` - Digital Calibration Certificate
          x-spec-enum-id: 18fb7f32ac390d66
        name:
          type: string
          readOnly: true
        file:
          type: integer
        options: {}
        status:
          enum:
          - previewing
          - previewed
          - importing
          - imported
          - refused
          type: string
          description: |-
            * `previewing` - Reading
            * `previewed` - Previewed
            * `importing` - Importing
            * `imported` - Imported
            * `refused` - Not imported
          x-spec-enum-id: f3e157cf187b5932
        progress:
          type: object
          nullable: true
          readOnly: true
          description: 'While it runs: stage, done and total.'
        report: {}
        error:
          nullable: true
          description: 'Why it was refused: code, message and option.'
        job:
          type: integer
          nullable: true
        created_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - created_at
      - created_by
      - file
      - id
      - kind
      - name
      - progress
      - updated_at
    ImportOptionsRequest:
      type: object
      properties:
        columns:
          type: object
          additionalProperties:
            type: string
          description: Headings or letters, and the fields that they hold.
        mapping:
          type: string
          minLength: 1
          description: The name of a kept column mapping.
        instrument:
          type: string
          description: The tag of the instrument, if the file does not name it.
          maxLength: 2000
        location:
          type: string
          description: Where the logger stood. Its readings hold for all that was
            there.
          maxLength: 2000
        state:
          enum:
          - in_use
          - stored
          - ''
          type: string
          x-spec-enum-id: d79a57ac7eefe7ab
          description: |-
            Whether the instrument was in use or stored.

            * `in_use` - in_use
            * `stored` - stored
        performed_at:
          type: string
          description: When the check was made, as 2026-03-14 or 2026-03-14T09:30.
          maxLength: 2000
        phase:
          enum:
          - as_found
          - as_left
          - ''
          type: string
          x-spec-enum-id: 87e8a44b90cb8e02
          description: |-
            Of readings whose phase the sheet does not tell.

            * `as_found` - as_found
            * `as_left` - as_left
        standards:
          type: string
          description: The tags of the standards used, with commas between.
          maxLength: 2000
        rule:
          type: string
          description: The decision rule, in place of the instrument's.
          maxLength: 2000
        procedure:
          type: string
          description: The name of the procedure followed, or none. By default, one
            with these points.
          maxLength: 2000
        laboratory:
          type: string
          description: The issuing laboratory as it is named here, if the file names
            it otherwise.
          maxLength: 2000
        tolerance:
          type: string
          description: For points that state none, in place of the diagram's, such
            as ±0.2 K.
          maxLength: 2000
        without_results:
          type: boolean
          description: Enter the certificate without deciding its results.
        dates:
          enum:
          - dmy
          - mdy
          - ymd
          - ''
          type: string
          x-spec-enum-id: e0190e9ad4f2d0de
          description: |-
            The order of day, month and year.

            * `dmy` - dmy
            * `mdy` - mdy
            * `ymd` - ymd
        decimal:
          enum:
          - .
          - ','
          - ''
          type: string
          x-spec-enum-id: c9fd0364d1878ff7
          description: |-
            The decimal mark.

            * `.` - .
            * `,` - ,
        encoding:
          type: string
          description: The code page of a text file, such as cp1250.
          maxLength: 2000
        sheet:
          type: string
          description: The worksheet to read.
          maxLength: 2000
        timezone:
          type: string
          description: The zone of times that carry no offset, such as Europe/Rome
            or +01:00.
          maxLength: 2000
        temperature_unit:
          type: string
          description: °C, °F or K, if the file does not say.
          maxLength: 2000
        skip_bad_rows:
          type: boolean
          description: Import the good rows even if others are rejected.
    InUse:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        temperature_coefficient:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The relative change of sensitivity for each kelvin.
        temperature_range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Of the room in use, in K.
        requirement:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The relative uncertainty that a weighing may have, such as
            '1 %'.
        safety_factor:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
    InUseRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        temperature_coefficient:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The relative change of sensitivity for each kelvin.
        temperature_range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Of the room in use, in K.
        requirement:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The relative uncertainty that a weighing may have, such as
            '1 %'.
        safety_factor:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
    Inspection:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        label:
          type: string
          maxLength: 200
        result:
          enum:
          - pass
          - fail
          - not_applicable
          type: string
          x-spec-enum-id: 1e9fe7a1f26e585d
          description: |-
            A procedure's inspections have none.

            * `pass` - pass
            * `fail` - fail
            * `not_applicable` - not_applicable
        note:
          type: string
          maxLength: 2000
      required:
      - label
    InspectionRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        label:
          type: string
          minLength: 1
          maxLength: 200
        result:
          enum:
          - pass
          - fail
          - not_applicable
          type: string
          x-spec-enum-id: 1e9fe7a1f26e585d
          description: |-
            A procedure's inspections have none.

            * `pass` - pass
            * `fail` - fail
            * `not_applicable` - not_applicable
        note:
          type: string
          maxLength: 2000
      required:
      - label
    Instrument:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        tag:
          type: string
          maxLength: 100
        model:
          type: string
        serial:
          type: string
          title: Serial number
          maxLength: 100
        external_id:
          type: string
          description: An asset system's own id for it.
          maxLength: 200
        description:
          type: string
          maxLength: 500
        firmware:
          type: string
          maxLength: 100
        location:
          type: string
          nullable: true
        stored:
          type: boolean
          description: Put away, not in use.
        owner:
          type: string
          description: The person, department or customer to tell.
          maxLength: 200
        owner_email:
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        interval:
          type: string
          description: Empty means the model's, and 'none' means no interval.
          maxLength: 100
        rule:
          type: string
          nullable: true
        notes:
          type: string
        status:
          enum:
          - uncalibrated
          - in_service
          - out_of_service
          - retired
          type: string
          description: |-
            * `uncalibrated` - Uncalibrated
            * `in_service` - In service
            * `out_of_service` - Out of service
            * `retired` - Retired
          x-spec-enum-id: 356d50f4d1766a75
          readOnly: true
        calibrated_on:
          type: string
          nullable: true
          readOnly: true
        calibrated_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        due_on:
          type: string
          format: date
          readOnly: true
          nullable: true
        limited_service:
          type: boolean
          readOnly: true
          description: It is a set that is in service without some of its members.
        diagram_version:
          type: integer
          readOnly: true
          nullable: true
        diagram_id:
          type: integer
          readOnly: true
          nullable: true
        revision:
          type: integer
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - calibrated_at
      - calibrated_on
      - created_at
      - diagram_id
      - diagram_version
      - due_on
      - id
      - limited_service
      - model
      - revision
      - status
      - tag
      - updated_at
    InstrumentRequest:
      type: object
      properties:
        tag:
          type: string
          minLength: 1
          maxLength: 100
        model:
          type: string
          minLength: 1
        serial:
          type: string
          title: Serial number
          maxLength: 100
        external_id:
          type: string
          description: An asset system's own id for it.
          maxLength: 200
        description:
          type: string
          maxLength: 500
        firmware:
          type: string
          maxLength: 100
        location:
          type: string
          minLength: 1
          nullable: true
        stored:
          type: boolean
          description: Put away, not in use.
        owner:
          type: string
          description: The person, department or customer to tell.
          maxLength: 200
        owner_email:
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        interval:
          type: string
          description: Empty means the model's, and 'none' means no interval.
          maxLength: 100
        rule:
          type: string
          minLength: 1
          nullable: true
        notes:
          type: string
        moved_at:
          type: string
          format: date-time
          writeOnly: true
          description: When it came to this location, if that was not just now.
      required:
      - model
      - tag
    IntervalReview:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        model:
          type: string
          readOnly: true
        instrument:
          type: string
          readOnly: true
          nullable: true
        decided_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        notes:
          type: array
          items:
            type: string
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        status:
          enum:
          - proposed
          - accepted
          - declined
          - superseded
          - no_change
          type: string
          description: |-
            * `proposed` - Proposed
            * `accepted` - Accepted
            * `declined` - Declined
            * `superseded` - Superseded
            * `no_change` - No change proposed
          x-spec-enum-id: 26b3cbd3ff973e8b
        latest:
          type: boolean
          description: No later review of the same subject exists.
        outcome:
          enum:
          - shorten
          - lengthen
          - keep
          - too_little_evidence
          type: string
          description: |-
            * `shorten` - Shorten
            * `lengthen` - Lengthen
            * `keep` - Keep
            * `too_little_evidence` - Too little evidence
          x-spec-enum-id: eb48a650abf55dff
        method:
          enum:
          - a3
          - s2
          - drift
          - ''
          type: string
          description: |-
            * `a3` - A3: test of the present interval
            * `s2` - S2: reliability against time
            * `drift` - Measured drift
          x-spec-enum-id: 67812a2d779d1d5a
        current_interval:
          type: string
          maxLength: 100
        proposed_interval:
          type: string
          maxLength: 100
        interval_days:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
          nullable: true
        target:
          type: number
          format: double
          title: Reliability target
        confidence:
          type: number
          format: double
          nullable: true
        calibrations:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
          title: As-found checks
        passes:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
          title: Found in tolerance
        statement:
          type: string
        evidence:
          nullable: true
          description: The analysis that was followed.
        decided_at:
          type: string
          format: date-time
          nullable: true
        note:
          type: string
          title: Manager's note
      required:
      - calibrations
      - created_at
      - current_interval
      - decided_by
      - id
      - instrument
      - model
      - notes
      - outcome
      - passes
      - revision
      - statement
      - status
      - target
      - updated_at
    IssuedCalendarFeed:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        user:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
        location:
          type: string
          nullable: true
        url:
          type: string
          readOnly: true
          nullable: true
          description: Shown only this once.
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        owner_email:
          description: Only the instruments of this owner.
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        revoked_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
      required:
      - created_at
      - id
      - revision
      - revoked_at
      - updated_at
      - url
      - user
    IssuedToken:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        user:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
        name:
          type: string
          description: What the token is used for.
          maxLength: 100
        prefix:
          type: string
          readOnly: true
        active:
          type: boolean
          readOnly: true
        expires_at:
          type: string
          format: date-time
          nullable: true
        revoked_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        token:
          type: string
          readOnly: true
          nullable: true
          description: Shown only this once.
      required:
      - active
      - created_at
      - id
      - prefix
      - revoked_at
      - token
      - user
    Job:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        kind:
          type: string
          readOnly: true
        queue:
          type: string
          readOnly: true
        payload:
          readOnly: true
        status:
          enum:
          - queued
          - running
          - done
          - failed
          type: string
          description: |-
            * `queued` - Queued
            * `running` - Running
            * `done` - Done
            * `failed` - Failed
          x-spec-enum-id: d4f089021d4adb6a
          readOnly: true
        error:
          type: string
          readOnly: true
        attempts:
          type: integer
          readOnly: true
          description: The latest attempt holds the claim.
        progress_done:
          type: integer
          readOnly: true
        progress_total:
          type: integer
          readOnly: true
          nullable: true
        request_id:
          type: string
          readOnly: true
        run_at:
          type: string
          format: date-time
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        finished_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
      required:
      - attempts
      - created_at
      - error
      - finished_at
      - id
      - kind
      - payload
      - progress_done
      - progress_total
      - queue
      - request_id
      - run_at
      - status
      - updated_at
    LabSettings:
      type: object
      properties:
        default_rule:
          type: string
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 200
        address:
          type: string
        accreditation:
          type: string
          description: Printed on certificates.
          maxLength: 200
        certificate_prefix:
          type: string
          pattern: ^[\w.-]+$
          maxLength: 20
        show_due_date:
          type: boolean
          description: Print due dates on certificates and labels.
        require_approval:
          type: boolean
          description: Release, diagram update and certificate wait for a second person's
            signature.
        round_to_month_end:
          type: boolean
          description: Move due dates to their month's end.
        lead_days:
          type: integer
          maximum: 3650
          minimum: 0
          description: How many days before the due date a recalibration order opens.
        lead_share_of_use:
          type: number
          format: double
          maximum: 1
          minimum: 0.5
          description: The share of an interval's hours or cycles at which a recalibration
            order opens.
        notice_days:
          type: integer
          maximum: 3650
          minimum: 0
          description: How many days ahead to look for standards and accreditations
            that lapse.
        reliability_target:
          type: number
          format: double
          maximum: 0.999
          minimum: 0.5
          description: The share that should be in tolerance when due.
        interval_confidence:
          type: number
          format: double
          maximum: 0.999
          minimum: 0.5
          description: How sure the evidence must be to propose a change.
        shortest_interval_days:
          type: integer
          maximum: 36500
          minimum: 1
        longest_interval_days:
          type: integer
          maximum: 36500
          minimum: 1
        logo:
          type: integer
          nullable: true
      required:
      - created_at
      - revision
      - updated_at
    LabelsRequest:
      type: object
      properties:
        layout:
          enum:
          - single
          - a4
          - letter
          type: string
          description: |-
            * `single` - single
            * `a4` - a4
            * `letter` - letter
          x-spec-enum-id: 7397030253ea2f8e
          default: single
        skip:
          type: integer
          minimum: 0
          default: 0
          description: Places already used on the sheet.
        instruments:
          type: array
          items:
            type: string
            minLength: 1
      required:
      - instruments
    Laboratory:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 200
        kind:
          enum:
          - national_institute
          - intrinsic_standard
          - accredited
          - other
          type: string
          description: |-
            * `national_institute` - National metrology institute
            * `intrinsic_standard` - Intrinsic standard
            * `accredited` - Accredited laboratory
            * `other` - Not accredited
          x-spec-enum-id: 83cd6a9186734b8d
        address:
          type: string
        accreditation_body:
          type: string
          maxLength: 200
        accreditation_number:
          type: string
          maxLength: 100
        scope:
          type: string
        valid_from:
          type: string
          format: date
          nullable: true
          description: Empty means no known start.
        valid_until:
          type: string
          format: date
          nullable: true
          description: Empty means no known end.
        withdrawn_on:
          type: string
          format: date
          nullable: true
          description: Calibrations from this day on are not accredited.
      required:
      - created_at
      - id
      - kind
      - name
      - revision
      - updated_at
    LaboratoryRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        kind:
          enum:
          - national_institute
          - intrinsic_standard
          - accredited
          - other
          type: string
          description: |-
            * `national_institute` - National metrology institute
            * `intrinsic_standard` - Intrinsic standard
            * `accredited` - Accredited laboratory
            * `other` - Not accredited
          x-spec-enum-id: 83cd6a9186734b8d
        address:
          type: string
        accreditation_body:
          type: string
          maxLength: 200
        accreditation_number:
          type: string
          maxLength: 100
        scope:
          type: string
        valid_from:
          type: string
          format: date
          nullable: true
          description: Empty means no known start.
        valid_until:
          type: string
          format: date
          nullable: true
          description: Empty means no known end.
        withdrawn_on:
          type: string
          format: date
          nullable: true
          description: Calibrations from this day on are not accredited.
      required:
      - kind
      - name
    Link:
      type: object
      properties:
        depth:
          type: integer
        instrument:
          type: string
        certificate:
          type: string
        certificate_id:
          type: integer
        laboratory:
          type: string
          nullable: true
          description: Null means this lab.
        laboratory_kind:
          type: string
          nullable: true
        accreditation_number:
          type: string
          nullable: true
        calibrated_on:
          type: string
          format: date
        due_on:
          type: string
          format: date
          nullable: true
        uncertainty:
          type: string
        reaches_si:
          type: boolean
        rests_on:
          type: array
          items:
            type: integer
          description: Certificate ids.
        breaks:
          type: array
          items:
            $ref: '#/components/schemas/Break'
      required:
      - accreditation_number
      - breaks
      - calibrated_on
      - certificate
      - certificate_id
      - depth
      - due_on
      - instrument
      - laboratory
      - laboratory_kind
      - reaches_si
      - rests_on
      - uncertainty
    ListedItem:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        check:
          type: integer
          readOnly: true
          nullable: true
        use:
          type: integer
          nullable: true
        reference:
          type: string
          readOnly: true
          nullable: true
        instrument:
          type: string
          readOnly: true
        at:
          type: string
          format: date-time
        depth:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
          description: 1 if it relied on the recalled instrument itself.
        verdict_was:
          enum:
          - pass
          - not_judged
          - conditional_pass
          - conditional_fail
          - fail
          - unknown
          - ''
          type: string
          description: |-
            * `pass` - Pass
            * `not_judged` - Not judged
            * `conditional_pass` - Conditional pass
            * `conditional_fail` - Conditional fail
            * `fail` - Fail
            * `unknown` - Unknown
          x-spec-enum-id: 414ecda0e2f03e3d
          title: Verdict as issued
        verdict_now:
          enum:
          - pass
          - not_judged
          - conditional_pass
          - conditional_fail
          - fail
          - unknown
          type: string
          description: |-
            * `pass` - Pass
            * `not_judged` - Not judged
            * `conditional_pass` - Conditional pass
            * `conditional_fail` - Conditional fail
            * `fail` - Fail
            * `unknown` - Unknown
          x-spec-enum-id: 414ecda0e2f03e3d
        conformance_probability:
          type: number
          format: double
          nullable: true
        verdict_with_drift:
          enum:
          - pass
          - not_judged
          - conditional_pass
          - conditional_fail
          - fail
          - unknown
          type: string
          description: |-
            * `pass` - Pass
            * `not_judged` - Not judged
            * `conditional_pass` - Conditional pass
            * `conditional_fail` - Conditional fail
            * `fail` - Fail
            * `unknown` - Unknown
          x-spec-enum-id: 414ecda0e2f03e3d
        conformance_probability_with_drift:
          type: number
          format: double
          nullable: true
        impact:
          enum:
          - worse
          - unknown
          - better
          - unchanged
          type: string
          description: |-
            * `worse` - Worse
            * `unknown` - Unknown
            * `better` - Better
            * `unchanged` - Unchanged
          x-spec-enum-id: 3e4c92c748dabe25
        owner:
          type: string
          readOnly: true
        owner_email:
          type: string
          readOnly: true
        taken_out_of_service:
          type: boolean
        disposition:
          allOf:
          - $ref: '#/components/schemas/Disposition'
          readOnly: true
          nullable: true
      required:
      - at
      - check
      - depth
      - disposition
      - id
      - instrument
      - owner
      - owner_email
      - reference
    Location:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 200
        description:
          type: string
          maxLength: 500
        is_storage:
          type: boolean
          description: Instruments here are stored, not in use.
      required:
      - created_at
      - id
      - name
      - revision
      - updated_at
    LocationRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        description:
          type: string
          maxLength: 500
        is_storage:
          type: boolean
          description: Instruments here are stored, not in use.
      required:
      - name
    Logged:
      type: object
      properties:
        created:
          type: integer
        repeats:
          type: integer
      required:
      - created
      - repeats
    MeasureRequest:
      type: object
      properties:
        instrument:
          type: string
          minLength: 1
        reading:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: What it showed, or for a source its marked or set value.
        readings:
          type: array
          items:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: Several, to be averaged.
          maxItems: 1000
        at:
          type: string
          format: date-time
          description: By default, now.
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        members:
          type: array
          items:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: Those of a set that make the value. By default, the fewest.
          maxItems: 200
        function:
          type: string
          nullable: true
          maxLength: 200
        unit:
          type: string
          nullable: true
          description: Of the value. By default the reading's, else the diagram's.
          maxLength: 200
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        nominal:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Of the measured item, for its tolerance.
        tolerance:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        lower:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: A limit on the measured item.
        upper:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        rule:
          type: string
          minLength: 1
          nullable: true
        rounding:
          enum:
          - up
          - nearest
          type: string
          description: |-
            * `up` - up
            * `nearest` - nearest
          x-spec-enum-id: 90204590d1d3bc14
          default: up
      required:
      - instrument
    Measurement:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        instrument:
          type: string
        at:
          type: string
          format: date-time
        assigned:
          type: boolean
          description: If false, `reasons` says why there is no value.
        reasons:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        diagram_version:
          type: integer
          nullable: true
        certificate:
          type: string
          nullable: true
        value:
          type: string
          nullable: true
        uncertainty:
          type: string
          nullable: true
          description: Expanded, at 95.45 %.
        unit:
          type: string
        correction:
          type: string
          nullable: true
        standard_uncertainty:
          type: string
        k:
          type: number
          format: double
        dof:
          type: number
          format: double
          nullable: true
        band:
          type: string
          description: The half-width that the row gives here.
        row:
          $ref: '#/components/schemas/Row'
        members:
          type: array
          items:
            type: string
        budget:
          type: array
          items:
            $ref: '#/components/schemas/BudgetLine'
        written:
          type: object
          additionalProperties:
            type: string
        conformity:
          allOf:
          - $ref: '#/components/schemas/DecidedPoint'
          nullable: true
      required:
      - assigned
      - at
      - certificate
      - conformity
      - diagram_version
      - instrument
      - reasons
      - uncertainty
      - value
      - warnings
    Member:
      type: object
      properties:
        member:
          type: string
          description: Its name, else its value.
        function:
          type: string
        unit:
          type: string
        nominal:
          type: string
        correction:
          type: string
          nullable: true
          description: Null if it has no assigned value.
        standard_uncertainty:
          type: string
          nullable: true
        state:
          enum:
          - in_use
          - withdrawn
          type: string
          description: |-
            * `in_use` - in_use
            * `withdrawn` - withdrawn
          x-spec-enum-id: 5805f85e7d49a60d
        withdrawn_at:
          type: string
          format: date-time
          nullable: true
        reason:
          type: string
      required:
      - correction
      - function
      - member
      - nominal
      - reason
      - standard_uncertainty
      - state
      - unit
      - withdrawn_at
    MemberList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Member'
        next:
          type: string
          nullable: true
          description: Always null.
      required:
      - next
      - results
    MemberWithdrawalRequest:
      type: object
      properties:
        member:
          type: string
          minLength: 1
          maxLength: 200
        reason:
          type: string
          minLength: 1
          maxLength: 2000
        since:
          type: string
          format: date-time
          description: By default, now.
      required:
      - member
      - reason
    MethodParameters:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        drift_factor:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'Balance: the weights'' drift, as a multiple of their U. By
            default, 1.'
        buoyancy:
          $ref: '#/components/schemas/Buoyancy'
        in_use:
          $ref: '#/components/schemas/InUse'
        kind:
          type: string
          nullable: true
          description: 'Pipette: single_channel, multichannel or positive_displacement.'
          maxLength: 200
        random_limit:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'Pipette: in µL. By default, that of its kind and nominal volume.'
        temperature_half_width:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'Pipette: of the water''s temperature. By default, 0.2 K.'
        evaporation_half_width:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'Pipette: in mg. By default, 0.'
    MethodParametersRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        drift_factor:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'Balance: the weights'' drift, as a multiple of their U. By
            default, 1.'
        buoyancy:
          $ref: '#/components/schemas/BuoyancyRequest'
        in_use:
          $ref: '#/components/schemas/InUseRequest'
        kind:
          type: string
          nullable: true
          description: 'Pipette: single_channel, multichannel or positive_displacement.'
          maxLength: 200
        random_limit:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'Pipette: in µL. By default, that of its kind and nominal volume.'
        temperature_half_width:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'Pipette: of the water''s temperature. By default, 0.2 K.'
        evaporation_half_width:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: 'Pipette: in mg. By default, 0.'
    MonthLoad:
      type: object
      properties:
        month:
          type: string
          format: date
          description: Its first day.
        overdue:
          type: integer
          description: Already overdue, and counted in the first month.
        due:
          type: integer
          description: Instruments whose next calibration falls in this month.
        repeats:
          type: integer
          description: Calibrations that follow an earlier one in the forecast.
        calibrations:
          type: integer
      required:
      - calibrations
      - due
      - month
      - overdue
      - repeats
    Notice:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        instrument:
          type: string
          readOnly: true
        acknowledged_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        kind:
          enum:
          - standard_lapses
          - accreditation_lapses
          - wider_band
          - diagram_ends
          type: string
          description: |-
            * `standard_lapses` - Standard lapses before work that needs it
            * `accreditation_lapses` - Laboratory's accreditation lapses
            * `wider_band` - Moves to a wider band
            * `diagram_ends` - Diagram ends before the due date
          x-spec-enum-id: 864dd9c56d1008e3
        last_day:
          type: string
          format: date
          description: The last day on which things stay as they are.
        message:
          type: string
        status:
          enum:
          - open
          - acknowledged
          - resolved
          type: string
          description: |-
            * `open` - Open
            * `acknowledged` - Acknowledged
            * `resolved` - Resolved
          x-spec-enum-id: 7f537da763d25c2c
      required:
      - acknowledged_by
      - created_at
      - id
      - instrument
      - kind
      - last_day
      - message
      - revision
      - updated_at
    OneOrManyCheckRequest:
      oneOf:
      - $ref: '#/components/schemas/CheckRequest'
      - type: array
        items:
          $ref: '#/components/schemas/CheckRequest'
    OneOrManyExposureRequest:
      oneOf:
      - $ref: '#/components/schemas/ExposureRequest'
      - type: array
        items:
          $ref: '#/components/schemas/ExposureRequest'
    OneOrManyUseRequest:
      oneOf:
      - $ref: '#/components/schemas/UseRequest'
      - type: array
        items:
          $ref: '#/components/schemas/UseRequest'
    OriginalFileRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 255
        content:
          type: string
          minLength: 1
          description: The file's bytes in Base64.
      required:
      - content
      - name
    Output:
      type: object
      description: A transducer's output. Its values are in its own unit.
      properties:
        unit:
          type: string
          nullable: true
        reading:
          type: string
          nullable: true
        correction:
          type: string
          nullable: true
        ideal:
          type: string
          nullable: true
        error:
          type: string
          nullable: true
        error_of_span:
          type: number
          format: double
          nullable: true
          description: In per cent.
        lower:
          type: string
          nullable: true
        upper:
          type: string
          nullable: true
        standard:
          type: string
          nullable: true
    PaginatedCalendarFeedList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/CalendarFeed'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedCapabilityList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Capability'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedCertificateList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Certificate'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedCheckList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Check'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedColumnMappingList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ColumnMapping'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedDeliveryList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedDeviceModelList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/DeviceModel'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedDiagramList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Diagram'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedEventList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Event'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
        cursor:
          type: string
          description: Keep it, and send it next time.
    PaginatedExcursionList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Excursion'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedExposureList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Exposure'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedExtensionList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Extension'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedFlagList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Flag'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedImportList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Import'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedInstrumentList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Instrument'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedIntervalReviewList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/IntervalReview'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedJobList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Job'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedLaboratoryList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Laboratory'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedLocationList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Location'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedNoticeList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedProcedureList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Procedure'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedRecallItemList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/RecallItem'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedRecallList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Recall'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedRuleList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Rule'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedSecondLookList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/SecondLook'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedTokenList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Token'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedUsageReportList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/UsageReport'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedUseList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Use'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedUserList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/User'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedWebhookList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Webhook'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PaginatedWorkOrderList:
      type: object
      required:
      - results
      - next
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/WorkOrder'
        next:
          type: string
          nullable: true
          description: The address of the next page, if any.
    PatchedCapabilityRequest:
      type: object
      properties:
        settings:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
              minLength: 1
            maxItems: 2
            minItems: 2
          description: The range of each setting, such as a frequency, that it holds
            for.
        kinds:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 100
          description: Words that the model's name, description or kind must have
            one of. Empty means any item.
          maxItems: 100
        function:
          type: string
          description: The quantity, such as Length. Points are matched by their unit.
          maxLength: 100
        unit:
          type: string
          minLength: 1
          maxLength: 40
        lower:
          type: string
          minLength: 1
          title: From
          maxLength: 60
        upper:
          type: string
          minLength: 1
          title: To
          maxLength: 60
        uncertainty:
          type: string
          minLength: 1
          description: At about 95 %, such as '5 ppm + 1 µV' or 'Q[20 nm, 0.5e-6 L]'.
          maxLength: 200
    PatchedCheckRequest:
      type: object
      properties:
        instrument:
          type: string
          minLength: 1
        performed_at:
          type: string
          format: date-time
          description: By default, now.
        phase:
          enum:
          - as_found
          - as_left
          type: string
          description: |-
            * `as_found` - As found
            * `as_left` - As left
          x-spec-enum-id: 634e50760b236dae
        intermediate:
          type: boolean
        standards:
          type: array
          items:
            type: string
            minLength: 1
        rule:
          type: string
          minLength: 1
          nullable: true
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        procedure:
          type: string
          minLength: 1
          nullable: true
          description: Its latest version is followed, and the points then need only
            their readings.
        points:
          type: array
          items:
            $ref: '#/components/schemas/PointRequest'
          maxItems: 10000
        inspections:
          type: array
          items:
            $ref: '#/components/schemas/InspectionRequest'
          maxItems: 1000
        criteria:
          type: array
          items:
            $ref: '#/components/schemas/CriterionRequest'
          maxItems: 1000
        performed_by:
          type: string
          maxLength: 200
        note:
          type: string
          maxLength: 10000
        draft:
          type: boolean
          description: Keep it without deciding it.
    PatchedColumnMappingRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 100
        kind:
          enum:
          - register
          - history
          - sheet
          - log
          - certificate
          type: string
          description: |-
            * `register` - Instrument register
            * `history` - Past calibrations
            * `sheet` - Data sheet
            * `log` - Logger export
            * `certificate` - Digital Calibration Certificate
          x-spec-enum-id: 18fb7f32ac390d66
        columns:
          type: object
          additionalProperties:
            type: string
    PatchedDeviceModelRequest:
      type: object
      properties:
        rule:
          type: string
          minLength: 1
          nullable: true
        interval:
          type: string
          nullable: true
          maxLength: 100
        diagram:
          type: array
          items:
            $ref: '#/components/schemas/RowRequest'
        curves:
          type: array
          items:
            $ref: '#/components/schemas/CurveRequest'
        dynamics:
          $ref: '#/components/schemas/DynamicsRequest'
        safety:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
              minLength: 1
            maxItems: 2
            minItems: 2
          description: What it may meet in use without harm, by influence quantity.
        storage:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
              minLength: 1
            maxItems: 2
            minItems: 2
          description: What it may meet while stored, by influence quantity.
        measurand_safety:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
              minLength: 1
            maxItems: 2
            minItems: 2
          description: What it may be given without an overload, by function.
        reason:
          type: string
          writeOnly: true
          minLength: 1
          description: Why it changes, for the audit trail.
          maxLength: 500
        name:
          type: string
          minLength: 1
          maxLength: 200
        manufacturer:
          type: string
          maxLength: 200
        description:
          type: string
          maxLength: 500
        kind:
          enum:
          - instrument
          - material_measure
          - calibrator
          type: string
          description: |-
            * `instrument` - Indicating instrument
            * `material_measure` - Material measure
            * `calibrator` - Calibrator
          x-spec-enum-id: f2b923e49ef8cf96
        adjustable:
          type: boolean
        accuracy_class:
          type: string
          description: With a class, limits stay on the marked value.
          maxLength: 40
        limits_on:
          enum:
          - marked
          - assigned
          - ''
          type: string
          x-spec-enum-id: 236b468c294444ae
          description: |-
            For a material measure. Empty means marked if it has a class, or limits that are values, one-sided or asymmetric.

            * `marked` - The marked value: a plug gauge, a pin, a weight of a class
            * `assigned` - The assigned value: a standard resistor, used with its value
        intermediate_interval:
          type: string
          description: The time between intermediate checks, such as '3 months'.
          maxLength: 100
        resolution:
          type: string
          description: For diagram rows that state none, such as '0.01 °C'.
          maxLength: 200
        repeatability:
          type: string
          description: A standard deviation, used when a point has one reading.
          maxLength: 200
        stability:
          type: string
          description: The most an assigned value may move within an interval, such
            as '2 ppm'.
          maxLength: 200
        wringing:
          type: string
          description: 'For gauge blocks: the half-width that each joint adds, such
            as ''0.02 µm''.'
          maxLength: 200
        threshold:
          type: string
          maxLength: 200
        hysteresis:
          type: string
          maxLength: 200
        linearity:
          type: string
          maxLength: 200
        sensitivity:
          type: string
          maxLength: 200
        warm_up_time:
          type: string
          maxLength: 200
        position:
          type: string
          maxLength: 200
        zeroing:
          type: string
          maxLength: 200
        output_conditions:
          type: string
          maxLength: 200
        notes:
          type: string
    PatchedInstrumentRequest:
      type: object
      properties:
        tag:
          type: string
          minLength: 1
          maxLength: 100
        model:
          type: string
          minLength: 1
        serial:
          type: string
          title: Serial number
          maxLength: 100
        external_id:
          type: string
          description: An asset system's own id for it.
          maxLength: 200
        description:
          type: string
          maxLength: 500
        firmware:
          type: string
          maxLength: 100
        location:
          type: string
          minLength: 1
          nullable: true
        stored:
          type: boolean
          description: Put away, not in use.
        owner:
          type: string
          description: The person, department or customer to tell.
          maxLength: 200
        owner_email:
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        interval:
          type: string
          description: Empty means the model's, and 'none' means no interval.
          maxLength: 100
        rule:
          type: string
          minLength: 1
          nullable: true
        notes:
          type: string
        moved_at:
          type: string
          format: date-time
          writeOnly: true
          description: When it came to this location, if that was not just now.
    PatchedLabSettingsRequest:
      type: object
      properties:
        default_rule:
          type: string
          minLength: 1
          nullable: true
        name:
          type: string
          minLength: 1
          maxLength: 200
        address:
          type: string
        accreditation:
          type: string
          description: Printed on certificates.
          maxLength: 200
        certificate_prefix:
          type: string
          minLength: 1
          pattern: ^[\w.-]+$
          maxLength: 20
        show_due_date:
          type: boolean
          description: Print due dates on certificates and labels.
        require_approval:
          type: boolean
          description: Release, diagram update and certificate wait for a second person's
            signature.
        round_to_month_end:
          type: boolean
          description: Move due dates to their month's end.
        lead_days:
          type: integer
          maximum: 3650
          minimum: 0
          description: How many days before the due date a recalibration order opens.
        lead_share_of_use:
          type: number
          format: double
          maximum: 1
          minimum: 0.5
          description: The share of an interval's hours or cycles at which a recalibration
            order opens.
        notice_days:
          type: integer
          maximum: 3650
          minimum: 0
          description: How many days ahead to look for standards and accreditations
            that lapse.
        reliability_target:
          type: number
          format: double
          maximum: 0.999
          minimum: 0.5
          description: The share that should be in tolerance when due.
        interval_confidence:
          type: number
          format: double
          maximum: 0.999
          minimum: 0.5
          description: How sure the evidence must be to propose a change.
        shortest_interval_days:
          type: integer
          maximum: 36500
          minimum: 1
        longest_interval_days:
          type: integer
          maximum: 36500
          minimum: 1
        logo:
          type: integer
          nullable: true
    PatchedLaboratoryRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        kind:
          enum:
          - national_institute
          - intrinsic_standard
          - accredited
          - other
          type: string
          description: |-
            * `national_institute` - National metrology institute
            * `intrinsic_standard` - Intrinsic standard
            * `accredited` - Accredited laboratory
            * `other` - Not accredited
          x-spec-enum-id: 83cd6a9186734b8d
        address:
          type: string
        accreditation_body:
          type: string
          maxLength: 200
        accreditation_number:
          type: string
          maxLength: 100
        scope:
          type: string
        valid_from:
          type: string
          format: date
          nullable: true
          description: Empty means no known start.
        valid_until:
          type: string
          format: date
          nullable: true
          description: Empty means no known end.
        withdrawn_on:
          type: string
          format: date
          nullable: true
          description: Calibrations from this day on are not accredited.
    PatchedLocationRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        description:
          type: string
          maxLength: 500
        is_storage:
          type: boolean
          description: Instruments here are stored, not in use.
    PatchedProcedureRequest:
      type: object
      properties:
        model:
          type: string
          minLength: 1
          description: The first of its models.
        models:
          type: array
          items:
            type: string
            minLength: 1
        inspections:
          type: array
          items:
            $ref: '#/components/schemas/InspectionRequest'
          maxItems: 1000
        criteria:
          type: array
          items:
            $ref: '#/components/schemas/CriterionRequest'
          maxItems: 1000
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        points:
          type: array
          items:
            $ref: '#/components/schemas/PlannedPointRequest'
          maxItems: 10000
        quantities:
          type: array
          items:
            $ref: '#/components/schemas/ReadQuantityRequest'
        parameters:
          $ref: '#/components/schemas/MethodParametersRequest'
        budget:
          $ref: '#/components/schemas/ProcedureBudgetRequest'
        name:
          type: string
          minLength: 1
          maxLength: 200
        required:
          type: boolean
          description: A full check without it goes to review.
        retired:
          type: boolean
          description: No new check follows it.
        method:
          enum:
          - direct_reading
          - opposition
          - 'null'
          - substitution
          - indirect
          - balance
          - pipette
          type: string
          description: |-
            * `direct_reading` - Direct reading
            * `opposition` - Opposition
            * `null` - Null
            * `substitution` - Substitution
            * `indirect` - Indirect
            * `balance` - Balance (after EURAMET cg-18)
            * `pipette` - Piston pipette (after ISO 8655-6)
          x-spec-enum-id: 6ae45529cb9a5705
        instructions:
          type: string
        reason:
          type: string
          maxLength: 500
    PatchedRuleRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 100
        description:
          type: string
        method:
          enum:
          - simple
          - multiple
          - fraction
          - rss
          - rp10
          - dobbert
          - target_pfa
          - target_conditional_pfa
          - specific_risk
          - min_cost
          - guarded_rejection
          - limits
          - refuse
          type: string
          description: |-
            * `simple` - Simple acceptance (no guard band)
            * `multiple` - A multiple of the expanded uncertainty (ILAC-G8)
            * `fraction` - A fraction of the tolerance
            * `rss` - Root sum of squares
            * `rp10` - NCSLI RP-10
            * `dobbert` - Dobbert's managed guard band
            * `target_pfa` - Target probability of false accept
            * `target_conditional_pfa` - Target conditional probability of false accept
            * `specific_risk` - Specific risk
            * `min_cost` - Least expected cost
            * `guarded_rejection` - Guarded rejection
            * `limits` - Stated acceptance limits
            * `refuse` - Accept nothing
          x-spec-enum-id: 374b3cb6fa5a0f0a
          title: Guard-band method
        parameters: {}
        steps:
          title: Steps by TUR
        statement:
          enum:
          - binary
          - four_state
          - none
          type: string
          description: |-
            * `binary` - Binary: pass or fail
            * `four_state` - Four states: with conditional pass and conditional fail
            * `none` - None: values only, with no statement of conformity
          x-spec-enum-id: fa9b04c3798cf6a5
        least_tur:
          type: number
          format: double
        tur_definition:
          enum:
          - tur
          - tur_standard
          type: string
          description: |-
            * `tur` - Tolerance over expanded uncertainty (Z540.3)
            * `tur_standard` - Ratio of standard uncertainties
          x-spec-enum-id: 20215d518dea2883
        itp:
          type: number
          format: double
          title: Assumed in-tolerance probability
        prior_source:
          enum:
          - assumed
          - history
          type: string
          description: |-
            * `assumed` - Assumed in-tolerance probability
            * `history` - The model's as-found history
          x-spec-enum-id: 0b140160308f46b3
    PatchedUserRequest:
      type: object
      properties:
        username:
          type: string
          minLength: 1
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          pattern: ^[\w.@+-]+$
          maxLength: 150
        first_name:
          type: string
          maxLength: 150
        last_name:
          type: string
          maxLength: 150
        email:
          title: Email address
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        role:
          enum:
          - manager
          - technician
          - viewer
          - integration
          - null
          type: string
          x-spec-enum-id: 4e185cf231671adf
          nullable: true
          description: |-
            Null for a user who has none yet.

            * `manager` - Manager
            * `technician` - Technician
            * `viewer` - Viewer
            * `integration` - Integration
        is_active:
          type: boolean
          title: Active
          description: Designates whether this user should be treated as active. Unselect
            this instead of deleting accounts.
        password:
          type: string
          writeOnly: true
          minLength: 1
          maxLength: 200
    PatchedWebhookRequest:
      type: object
      properties:
        name:
          type: string
          maxLength: 100
        url:
          type: string
          minLength: 1
          description: Its host must be on the operator's list.
          maxLength: 1000
        events:
          type: array
          items:
            type: string
            minLength: 1
          description: Kinds to send. Empty means all.
        active:
          type: boolean
    PatchedWorkOrderRequest:
      type: object
      properties:
        assigned_to:
          type: string
          minLength: 1
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          nullable: true
        sent_to:
          type: string
          title: Sent to outside lab
          maxLength: 200
        sent_on:
          type: string
          format: date
          nullable: true
        note:
          type: string
    Plan:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        model:
          type: string
        procedure:
          type: string
          nullable: true
        rule:
          type: string
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        standards:
          type: array
          items:
            type: string
        adequate:
          type: boolean
        reasons:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        needs_output_standard:
          type: boolean
        inspections:
          type: array
          items:
            type: string
        uncounted_inputs:
          type: array
          items:
            type: string
          description: Those of the budget that a criterion gives, once there are
            readings.
        points:
          type: array
          items:
            type: object
            additionalProperties: {}
        candidates:
          type: array
          items:
            $ref: '#/components/schemas/Candidate'
        more_candidates:
          type: boolean
          description: Whether less likely standards were left out.
      required:
      - adequate
      - candidates
      - inspections
      - model
      - more_candidates
      - needs_output_standard
      - points
      - procedure
      - reasons
      - rule
      - standards
      - uncounted_inputs
      - warnings
    PlanRequest:
      type: object
      properties:
        model:
          type: string
          minLength: 1
        standards:
          type: array
          items:
            type: string
            minLength: 1
        procedure:
          type: string
          minLength: 1
          nullable: true
        rule:
          type: string
          minLength: 1
          nullable: true
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        required:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: An expanded uncertainty to reach, such as '50 µV' or '10 ppm'.
        intrinsic:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The expanded uncertainty that the measurand's definition leaves.
      required:
      - model
    PlannedPoint:
      type: object
      description: A point before anything is read.
      properties:
        label:
          type: string
          nullable: true
          maxLength: 200
        member:
          type: string
          nullable: true
          description: Which weight, block or pin of a set. By default, the label
            tells them apart.
          maxLength: 200
        function:
          type: string
          nullable: true
          description: Needed if the diagram has several in this unit.
          maxLength: 200
        unit:
          type: string
          nullable: true
          description: By default, the diagram's.
          maxLength: 200
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: By default, the most accurate one that covers the nominal.
        span:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        resolution:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        nominal:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          description: The value applied, or a material measure's or calibrator's
            marked or set value.
        direction:
          enum:
          - rising
          - falling
          type: string
          description: |-
            * `rising` - rising
            * `falling` - falling
          x-spec-enum-id: 809c2a6128e4736c
        judge:
          enum:
          - mean
          - each
          type: string
          x-spec-enum-id: 165bc796c4f8e85a
          description: |-
            The mean, or each reading.

            * `mean` - mean
            * `each` - each
        members:
          type: array
          items:
            oneOf:
            - type: string
            - type: object
              properties:
                standard:
                  type: string
                member:
                  type: string
              required:
              - standard
          description: Those of a set that made the value.
          maxItems: 200
        output_standard:
          type: string
          nullable: true
          description: The tag of the standard that read a transducer's output.
          maxLength: 200
        output_function:
          type: string
          nullable: true
          description: That standard's function, if several fit the unit.
          maxLength: 200
        tolerance:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Overrides the diagram's.
        lower:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: A limit on the reading. Overrides the diagram's.
        upper:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        uncertainty:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The whole expanded uncertainty. Without it, a budget is built.
        k:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        dof:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        level:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        distribution:
          type: string
          nullable: true
          maxLength: 200
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        standard:
          type: string
          nullable: true
          description: The tag of the standard that served this point.
          maxLength: 200
        standard_function:
          type: string
          nullable: true
          description: That standard's function, if it has another name.
          maxLength: 200
        standard_supplies:
          enum:
          - nominal
          - reading
          type: string
          description: |-
            * `nominal` - nominal
            * `reading` - reading
          x-spec-enum-id: a05fe889b492d4f9
        repeats:
          type: integer
          maximum: 1000
          minimum: 1
          description: How many readings to take.
        expected:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
          description: 'Indirect method: about what each quantity will be.'
      required:
      - nominal
    PlannedPointRequest:
      type: object
      description: A point before anything is read.
      properties:
        label:
          type: string
          nullable: true
          maxLength: 200
        member:
          type: string
          nullable: true
          description: Which weight, block or pin of a set. By default, the label
            tells them apart.
          maxLength: 200
        function:
          type: string
          nullable: true
          description: Needed if the diagram has several in this unit.
          maxLength: 200
        unit:
          type: string
          nullable: true
          description: By default, the diagram's.
          maxLength: 200
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: By default, the most accurate one that covers the nominal.
        span:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        resolution:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        nominal:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
          description: The value applied, or a material measure's or calibrator's
            marked or set value.
        direction:
          enum:
          - rising
          - falling
          type: string
          description: |-
            * `rising` - rising
            * `falling` - falling
          x-spec-enum-id: 809c2a6128e4736c
        judge:
          enum:
          - mean
          - each
          type: string
          x-spec-enum-id: 165bc796c4f8e85a
          description: |-
            The mean, or each reading.

            * `mean` - mean
            * `each` - each
        members:
          type: array
          items:
            oneOf:
            - type: string
            - type: object
              properties:
                standard:
                  type: string
                member:
                  type: string
              required:
              - standard
            minLength: 1
          description: Those of a set that made the value.
          maxItems: 200
        output_standard:
          type: string
          nullable: true
          description: The tag of the standard that read a transducer's output.
          maxLength: 200
        output_function:
          type: string
          nullable: true
          description: That standard's function, if several fit the unit.
          maxLength: 200
        tolerance:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Overrides the diagram's.
        lower:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: A limit on the reading. Overrides the diagram's.
        upper:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        uncertainty:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The whole expanded uncertainty. Without it, a budget is built.
        k:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        dof:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        level:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        distribution:
          type: string
          nullable: true
          maxLength: 200
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        standard:
          type: string
          nullable: true
          description: The tag of the standard that served this point.
          maxLength: 200
        standard_function:
          type: string
          nullable: true
          description: That standard's function, if it has another name.
          maxLength: 200
        standard_supplies:
          enum:
          - nominal
          - reading
          type: string
          description: |-
            * `nominal` - nominal
            * `reading` - reading
          x-spec-enum-id: a05fe889b492d4f9
        repeats:
          type: integer
          maximum: 1000
          minimum: 1
          description: How many readings to take.
        expected:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: 'Indirect method: about what each quantity will be.'
      required:
      - nominal
    PointRequest:
      type: object
      description: A point before anything is read.
      properties:
        label:
          type: string
          nullable: true
          maxLength: 200
        member:
          type: string
          nullable: true
          description: Which weight, block or pin of a set. By default, the label
            tells them apart.
          maxLength: 200
        function:
          type: string
          nullable: true
          description: Needed if the diagram has several in this unit.
          maxLength: 200
        unit:
          type: string
          nullable: true
          description: By default, the diagram's.
          maxLength: 200
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: By default, the most accurate one that covers the nominal.
        span:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        resolution:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        nominal:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The value applied, or a material measure's or calibrator's
            marked or set value. Required, unless a procedure gives it.
        direction:
          enum:
          - rising
          - falling
          type: string
          description: |-
            * `rising` - rising
            * `falling` - falling
          x-spec-enum-id: 809c2a6128e4736c
        judge:
          enum:
          - mean
          - each
          type: string
          x-spec-enum-id: 165bc796c4f8e85a
          description: |-
            The mean, or each reading.

            * `mean` - mean
            * `each` - each
        members:
          type: array
          items:
            oneOf:
            - type: string
            - type: object
              properties:
                standard:
                  type: string
                member:
                  type: string
              required:
              - standard
            minLength: 1
          description: Those of a set that made the value.
          maxItems: 200
        output_standard:
          type: string
          nullable: true
          description: The tag of the standard that read a transducer's output.
          maxLength: 200
        output_function:
          type: string
          nullable: true
          description: That standard's function, if several fit the unit.
          maxLength: 200
        tolerance:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: Overrides the diagram's.
        lower:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: A limit on the reading. Overrides the diagram's.
        upper:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        uncertainty:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The whole expanded uncertainty. Without it, a budget is built.
        k:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        dof:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        level:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        distribution:
          type: string
          nullable: true
          maxLength: 200
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        standard:
          type: string
          nullable: true
          description: The tag of the standard that served this point.
          maxLength: 200
        standard_function:
          type: string
          nullable: true
          description: That standard's function, if it has another name.
          maxLength: 200
        standard_supplies:
          enum:
          - nominal
          - reading
          type: string
          description: |-
            * `nominal` - nominal
            * `reading` - reading
          x-spec-enum-id: a05fe889b492d4f9
        repeats:
          type: integer
          maximum: 1000
          minimum: 1
          description: How many readings to take.
        expected:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: 'Indirect method: about what each quantity will be.'
        step:
          type: integer
          minimum: 1
          description: Which point of the procedure this is, counted from 1.
        readings:
          type: array
          items:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          maxItems: 1000
        standard_readings:
          type: array
          items:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: 'Substitution method: what the comparator showed for the standard.'
          maxItems: 1000
        quantities:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              minLength: 1
            maxItems: 1000
          description: 'Indirect method: what was read, by name.'
        quantity_standards:
          type: object
          additionalProperties:
            type: string
            minLength: 1
            maxLength: 100
          description: 'Indirect method: the tag of the standard that read each quantity,
            if there is a doubt.'
    Procedure:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        model:
          type: string
          description: The first of its models.
        models:
          type: array
          items:
            type: string
        inspections:
          type: array
          items:
            $ref: '#/components/schemas/Inspection'
          maxItems: 1000
        criteria:
          type: array
          items:
            $ref: '#/components/schemas/Criterion'
          maxItems: 1000
        version:
          type: integer
          readOnly: true
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        points:
          type: array
          items:
            $ref: '#/components/schemas/PlannedPoint'
          maxItems: 10000
        quantities:
          type: array
          items:
            $ref: '#/components/schemas/ReadQuantity'
        parameters:
          $ref: '#/components/schemas/MethodParameters'
        budget:
          $ref: '#/components/schemas/ProcedureBudget'
        template:
          allOf:
          - $ref: '#/components/schemas/TemplateOrigin'
          readOnly: true
          description: Empty unless a template made it.
        created_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        name:
          type: string
          maxLength: 200
        required:
          type: boolean
          description: A full check without it goes to review.
        retired:
          type: boolean
          description: No new check follows it.
        method:
          enum:
          - direct_reading
          - opposition
          - 'null'
          - substitution
          - indirect
          - balance
          - pipette
          type: string
          description: |-
            * `direct_reading` - Direct reading
            * `opposition` - Opposition
            * `null` - Null
            * `substitution` - Substitution
            * `indirect` - Indirect
            * `balance` - Balance (after EURAMET cg-18)
            * `pipette` - Piston pipette (after ISO 8655-6)
          x-spec-enum-id: 6ae45529cb9a5705
        instructions:
          type: string
        reason:
          type: string
          maxLength: 500
      required:
      - created_at
      - created_by
      - id
      - model
      - models
      - name
      - points
      - template
      - version
    ProcedureBudget:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        equation:
          type: string
          description: It gives the reading, or the error if it starts 'error ='.
            Without it, inputs add up.
        inputs:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/BudgetInput'
        correlations:
          type: array
          items:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
            maxItems: 3
            minItems: 3
    ProcedureBudgetRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        equation:
          type: string
          description: It gives the reading, or the error if it starts 'error ='.
            Without it, inputs add up.
        inputs:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/BudgetInputRequest'
        correlations:
          type: array
          items:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              minLength: 1
            maxItems: 3
            minItems: 3
    ProcedureRequest:
      type: object
      properties:
        model:
          type: string
          minLength: 1
          description: The first of its models.
        models:
          type: array
          items:
            type: string
            minLength: 1
        inspections:
          type: array
          items:
            $ref: '#/components/schemas/InspectionRequest'
          maxItems: 1000
        criteria:
          type: array
          items:
            $ref: '#/components/schemas/CriterionRequest'
          maxItems: 1000
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        points:
          type: array
          items:
            $ref: '#/components/schemas/PlannedPointRequest'
          maxItems: 10000
        quantities:
          type: array
          items:
            $ref: '#/components/schemas/ReadQuantityRequest'
        parameters:
          $ref: '#/components/schemas/MethodParametersRequest'
        budget:
          $ref: '#/components/schemas/ProcedureBudgetRequest'
        name:
          type: string
          minLength: 1
          maxLength: 200
        required:
          type: boolean
          description: A full check without it goes to review.
        retired:
          type: boolean
          description: No new check follows it.
        method:
          enum:
          - direct_reading
          - opposition
          - 'null'
          - substitution
          - indirect
          - balance
          - pipette
          type: string
          description: |-
            * `direct_reading` - Direct reading
            * `opposition` - Opposition
            * `null` - Null
            * `substitution` - Substitution
            * `indirect` - Indirect
            * `balance` - Balance (after EURAMET cg-18)
            * `pipette` - Piston pipette (after ISO 8655-6)
          x-spec-enum-id: 6ae45529cb9a5705
        instructions:
          type: string
        reason:
          type: string
          maxLength: 500
      required:
      - name
    ProposalAcceptanceRequest:
      type: object
      properties:
        note:
          type: string
          maxLength: 10000
    ProposalRefusalRequest:
      type: object
      properties:
        note:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - note
    Question:
      type: object
      properties:
        name:
          type: string
        label:
          type: string
        kind:
          type: string
          description: 'One of: number, size, width, count, text, unit, tolerance,
            choice, yes_no, numbers, members, table.'
        help:
          type: string
        required:
          type: boolean
        unit:
          description: As in the file, so it may depend on other answers.
        default:
          nullable: true
          description: As in the file.
        guess:
          type: boolean
          description: The default comes from no source.
        choices:
          type: object
          additionalProperties:
            type: string
        columns:
          type: object
          additionalProperties:
            type: string
        when:
          type: array
          items:
            type: string
          description: It is asked if all these hold.
      required:
      - choices
      - columns
      - default
      - guess
      - help
      - kind
      - label
      - name
      - required
      - unit
      - when
    ReadQuantity:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        name:
          type: string
          maxLength: 60
        unit:
          type: string
          nullable: true
          maxLength: 200
        function:
          type: string
          nullable: true
          description: Of the standard that reads it. With it, such a standard is
            required.
          maxLength: 200
      required:
      - name
    ReadQuantityRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 60
        unit:
          type: string
          nullable: true
          maxLength: 200
        function:
          type: string
          nullable: true
          description: Of the standard that reads it. With it, such a standard is
            required.
          maxLength: 200
      required:
      - name
    ReadingRequest:
      type: object
      properties:
        at:
          type: string
          format: date-time
        state:
          enum:
          - in_use
          - stored
          type: string
          x-spec-enum-id: 74858b91c93ebeaf
          description: |-
            By default, as the register had it then.

            * `in_use` - In use
            * `stored` - Stored
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        measurand:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: 'What was applied, by function: {"DCV": "1500 V"}.'
        event:
          enum:
          - drop
          - broken_seal
          - overload
          - liquid
          - other
          type: string
          description: |-
            * `drop` - Drop or blow
            * `broken_seal` - Broken seal
            * `overload` - Overload
            * `liquid` - Liquid ingress
            * `other` - Other mishap
          x-spec-enum-id: 9bac6ce5828d4591
        note:
          type: string
          maxLength: 500
      required:
      - at
    ReasonRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - reason
    Recall:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        instrument:
          type: string
          readOnly: true
        check:
          type: integer
          readOnly: true
        closed_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        counts:
          type: object
          additionalProperties:
            type: integer
          readOnly: true
        checks:
          type: array
          items:
            $ref: '#/components/schemas/ListedItem'
          readOnly: true
        uses:
          type: array
          items:
            $ref: '#/components/schemas/ListedItem'
          readOnly: true
        truncated:
          type: boolean
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        cause:
          enum:
          - out_of_tolerance
          - unstable
          type: string
          description: |-
            * `out_of_tolerance` - Found out of tolerance
            * `unstable` - Moved by more than its stability
          x-spec-enum-id: 8806b21780dc417f
        found_at:
          type: string
          format: date-time
        since:
          type: string
          format: date-time
          nullable: true
          title: Last known good
          description: Empty means never.
        until:
          type: string
          format: date-time
          nullable: true
          description: When it was calibrated again. Empty means not yet.
        status:
          enum:
          - open
          - closed
          - cancelled
          type: string
          description: |-
            * `open` - Open
            * `closed` - Closed
            * `cancelled` - Cancelled
          x-spec-enum-id: c9aeab735e4e9d3b
        computed_at:
          type: string
          format: date-time
          nullable: true
          description: Empty while it is being computed.
        closed_at:
          type: string
          format: date-time
          nullable: true
        close_reason:
          type: string
          title: Reason for closing
        job:
          type: integer
          nullable: true
      required:
      - cause
      - check
      - checks
      - closed_by
      - counts
      - created_at
      - found_at
      - id
      - instrument
      - revision
      - truncated
      - updated_at
      - uses
    RecallItem:
      type: object
      properties:
        recall:
          type: integer
        id:
          type: integer
          readOnly: true
        check:
          type: integer
          readOnly: true
          nullable: true
        use:
          type: integer
          nullable: true
        reference:
          type: string
          readOnly: true
          nullable: true
        instrument:
          type: string
          readOnly: true
        at:
          type: string
          format: date-time
        depth:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
          description: 1 if it relied on the recalled instrument itself.
        verdict_was:
          enum:
          - pass
          - not_judged
          - conditional_pass
          - conditional_fail
          - fail
          - unknown
          - ''
          type: string
          description: |-
            * `pass` - Pass
            * `not_judged` - Not judged
            * `conditional_pass` - Conditional pass
            * `conditional_fail` - Conditional fail
            * `fail` - Fail
            * `unknown` - Unknown
          x-spec-enum-id: 414ecda0e2f03e3d
          title: Verdict as issued
        verdict_now:
          enum:
          - pass
          - not_judged
          - conditional_pass
          - conditional_fail
          - fail
          - unknown
          type: string
          description: |-
            * `pass` - Pass
            * `not_judged` - Not judged
            * `conditional_pass` - Conditional pass
            * `conditional_fail` - Conditional fail
            * `fail` - Fail
            * `unknown` - Unknown
          x-spec-enum-id: 414ecda0e2f03e3d
        conformance_probability:
          type: number
          format: double
          nullable: true
        verdict_with_drift:
          enum:
          - pass
          - not_judged
          - conditional_pass
          - conditional_fail
          - fail
          - unknown
          type: string
          description: |-
            * `pass` - Pass
            * `not_judged` - Not judged
            * `conditional_pass` - Conditional pass
            * `conditional_fail` - Conditional fail
            * `fail` - Fail
            * `unknown` - Unknown
          x-spec-enum-id: 414ecda0e2f03e3d
        conformance_probability_with_drift:
          type: number
          format: double
          nullable: true
        impact:
          enum:
          - worse
          - unknown
          - better
          - unchanged
          type: string
          description: |-
            * `worse` - Worse
            * `unknown` - Unknown
            * `better` - Better
            * `unchanged` - Unchanged
          x-spec-enum-id: 3e4c92c748dabe25
        owner:
          type: string
          readOnly: true
        owner_email:
          type: string
          readOnly: true
        taken_out_of_service:
          type: boolean
        disposition:
          allOf:
          - $ref: '#/components/schemas/Disposition'
          readOnly: true
          nullable: true
        points:
          type: array
          items:
            type: object
            additionalProperties: {}
          readOnly: true
      required:
      - at
      - check
      - depth
      - disposition
      - id
      - instrument
      - owner
      - owner_email
      - points
      - recall
      - reference
    Recorded:
      type: object
      properties:
        created:
          type: integer
        repeats:
          type: integer
        excursions:
          type: array
          items:
            type: integer
        out_of_service:
          type: array
          items:
            type: string
      required:
      - created
      - excursions
      - out_of_service
      - repeats
    ReviewSubjectRequest:
      type: object
      properties:
        model:
          type: string
          minLength: 1
        instrument:
          type: string
          minLength: 1
    Row:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        from:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
        member:
          type: string
          nullable: true
          description: The name of one weight, block or pin of a set, such as '2 g*'.
          maxLength: 200
        function:
          type: string
          nullable: true
          maxLength: 200
        unit:
          type: string
          maxLength: 40
        to:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: What '% rng' refers to.
        span:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: What '% span' refers to. By default, to − from.
        resolution:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        tolerance:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          description: As on the data sheet, such as '0.0035 % rdg + 0.0005 % rng'.
        k:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: With neither k nor level, the band is a guaranteed limit.
        level:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The band's coverage probability, such as 0.99.
        stability:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The most an assigned value may move within an interval.
        usage:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
            maxItems: 2
            minItems: 2
          description: The ranges of influence quantities in which the row holds.
        within:
          type: string
          nullable: true
          description: The time since calibration for which the row holds, such as
            '90 days'.
          maxLength: 200
        judge:
          enum:
          - mean
          - each
          type: string
          x-spec-enum-id: 165bc796c4f8e85a
          description: |-
            The mean, or each reading.

            * `mean` - mean
            * `each` - each
      required:
      - from
      - to
      - tolerance
      - unit
    RowRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        from:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
        member:
          type: string
          nullable: true
          description: The name of one weight, block or pin of a set, such as '2 g*'.
          maxLength: 200
        function:
          type: string
          nullable: true
          maxLength: 200
        unit:
          type: string
          minLength: 1
          maxLength: 40
        to:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: What '% rng' refers to.
        span:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: What '% span' refers to. By default, to − from.
        resolution:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        tolerance:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          minLength: 1
          description: As on the data sheet, such as '0.0035 % rdg + 0.0005 % rng'.
        k:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: With neither k nor level, the band is a guaranteed limit.
        level:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The band's coverage probability, such as 0.99.
        stability:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: The most an assigned value may move within an interval.
        usage:
          type: object
          additionalProperties:
            type: array
            items:
              oneOf:
              - type: string
              - type: number
              example: '10.00061'
              nullable: true
              minLength: 1
            maxItems: 2
            minItems: 2
          description: The ranges of influence quantities in which the row holds.
        within:
          type: string
          nullable: true
          description: The time since calibration for which the row holds, such as
            '90 days'.
          maxLength: 200
        judge:
          enum:
          - mean
          - each
          type: string
          x-spec-enum-id: 165bc796c4f8e85a
          description: |-
            The mean, or each reading.

            * `mean` - mean
            * `each` - each
      required:
      - from
      - to
      - tolerance
      - unit
    Rule:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        summary:
          type: string
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        description:
          type: string
        method:
          enum:
          - simple
          - multiple
          - fraction
          - rss
          - rp10
          - dobbert
          - target_pfa
          - target_conditional_pfa
          - specific_risk
          - min_cost
          - guarded_rejection
          - limits
          - refuse
          type: string
          description: |-
            * `simple` - Simple acceptance (no guard band)
            * `multiple` - A multiple of the expanded uncertainty (ILAC-G8)
            * `fraction` - A fraction of the tolerance
            * `rss` - Root sum of squares
            * `rp10` - NCSLI RP-10
            * `dobbert` - Dobbert's managed guard band
            * `target_pfa` - Target probability of false accept
            * `target_conditional_pfa` - Target conditional probability of false accept
            * `specific_risk` - Specific risk
            * `min_cost` - Least expected cost
            * `guarded_rejection` - Guarded rejection
            * `limits` - Stated acceptance limits
            * `refuse` - Accept nothing
          x-spec-enum-id: 374b3cb6fa5a0f0a
          title: Guard-band method
        parameters: {}
        steps:
          title: Steps by TUR
        statement:
          enum:
          - binary
          - four_state
          - none
          type: string
          description: |-
            * `binary` - Binary: pass or fail
            * `four_state` - Four states: with conditional pass and conditional fail
            * `none` - None: values only, with no statement of conformity
          x-spec-enum-id: fa9b04c3798cf6a5
        least_tur:
          type: number
          format: double
        tur_definition:
          enum:
          - tur
          - tur_standard
          type: string
          description: |-
            * `tur` - Tolerance over expanded uncertainty (Z540.3)
            * `tur_standard` - Ratio of standard uncertainties
          x-spec-enum-id: 20215d518dea2883
        itp:
          type: number
          format: double
          title: Assumed in-tolerance probability
        prior_source:
          enum:
          - assumed
          - history
          type: string
          description: |-
            * `assumed` - Assumed in-tolerance probability
            * `history` - The model's as-found history
          x-spec-enum-id: 0b140160308f46b3
        shipped:
          type: boolean
          readOnly: true
      required:
      - created_at
      - id
      - name
      - revision
      - shipped
      - summary
      - updated_at
    RuleRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 100
        description:
          type: string
        method:
          enum:
          - simple
          - multiple
          - fraction
          - rss
          - rp10
          - dobbert
          - target_pfa
          - target_conditional_pfa
          - specific_risk
          - min_cost
          - guarded_rejection
          - limits
          - refuse
          type: string
          description: |-
            * `simple` - Simple acceptance (no guard band)
            * `multiple` - A multiple of the expanded uncertainty (ILAC-G8)
            * `fraction` - A fraction of the tolerance
            * `rss` - Root sum of squares
            * `rp10` - NCSLI RP-10
            * `dobbert` - Dobbert's managed guard band
            * `target_pfa` - Target probability of false accept
            * `target_conditional_pfa` - Target conditional probability of false accept
            * `specific_risk` - Specific risk
            * `min_cost` - Least expected cost
            * `guarded_rejection` - Guarded rejection
            * `limits` - Stated acceptance limits
            * `refuse` - Accept nothing
          x-spec-enum-id: 374b3cb6fa5a0f0a
          title: Guard-band method
        parameters: {}
        steps:
          title: Steps by TUR
        statement:
          enum:
          - binary
          - four_state
          - none
          type: string
          description: |-
            * `binary` - Binary: pass or fail
            * `four_state` - Four states: with conditional pass and conditional fail
            * `none` - None: values only, with no statement of conformity
          x-spec-enum-id: fa9b04c3798cf6a5
        least_tur:
          type: number
          format: double
        tur_definition:
          enum:
          - tur
          - tur_standard
          type: string
          description: |-
            * `tur` - Tolerance over expanded uncertainty (Z540.3)
            * `tur_standard` - Ratio of standard uncertainties
          x-spec-enum-id: 20215d518dea2883
        itp:
          type: number
          format: double
          title: Assumed in-tolerance probability
        prior_source:
          enum:
          - assumed
          - history
          type: string
          description: |-
            * `assumed` - Assumed in-tolerance probability
            * `history` - The model's as-found history
          x-spec-enum-id: 0b140160308f46b3
      required:
      - name
    ScaleCharacteristics:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        function:
          type: string
        range:
          type: string
          nullable: true
        unit:
          type: string
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        reading_unit:
          type: string
          description: Of linearity, hysteresis and repeatability.
        points:
          type: integer
        sensitivity:
          type: string
          nullable: true
        calibration_constant:
          type: string
          nullable: true
        linearity:
          type: object
          additionalProperties:
            type: string
            nullable: true
        hysteresis:
          type: string
          nullable: true
        repeatability:
          type: string
          nullable: true
        repeatability_dof:
          type: integer
      required:
      - calibration_constant
      - function
      - hysteresis
      - linearity
      - points
      - range
      - reading_unit
      - repeatability
      - repeatability_dof
      - sensitivity
      - unit
    ScaleFit:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        function:
          type: string
        range:
          type: string
          nullable: true
        unit:
          type: string
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        kind:
          enum:
          - polynomial
          - platinum
          type: string
          description: |-
            * `polynomial` - polynomial
            * `platinum` - platinum
          x-spec-enum-id: aa47189761eae89f
        degree:
          type: integer
        coefficients:
          type: array
          items:
            type: string
          description: 'Reading by nominal. For platinum: R0, A, B and C.'
        residual_sd:
          type: string
          nullable: true
        dof:
          type: integer
        points:
          type: array
          items:
            type: object
            additionalProperties:
              type: string
        warnings:
          type: array
          items:
            type: string
        curve:
          $ref: '#/components/schemas/Curve'
      required:
      - coefficients
      - curve
      - degree
      - dof
      - function
      - kind
      - points
      - range
      - residual_sd
      - unit
      - warnings
    SecondLook:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
          description: That of its check.
        instrument:
          type: string
          readOnly: true
        performed_at:
          type: string
          format: date-time
        reasons:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
          readOnly: true
        updated_at:
          type: string
          format: date-time
          description: When it was last examined.
      required:
      - id
      - instrument
      - performed_at
      - reasons
      - updated_at
    SecondLookAcceptanceRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - reason
    SignatureRequest:
      type: object
      properties:
        password:
          type: string
          minLength: 1
          maxLength: 1000
        meaning:
          type: string
          minLength: 1
          default: Reviewed and approved
          maxLength: 200
      required:
      - password
    StepRequest:
      type: object
      properties:
        note:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - note
    SupersedeRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
        performed_at:
          type: string
          format: date-time
        phase:
          enum:
          - as_found
          - as_left
          type: string
          description: |-
            * `as_found` - As found
            * `as_left` - As left
          x-spec-enum-id: 634e50760b236dae
        intermediate:
          type: boolean
        standards:
          type: array
          items:
            type: string
            minLength: 1
        rule:
          type: string
          minLength: 1
          nullable: true
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
        procedure:
          type: string
          minLength: 1
          nullable: true
          description: Its latest version is followed, and the points then need only
            their readings.
        points:
          type: array
          items:
            $ref: '#/components/schemas/PointRequest'
          maxItems: 10000
        inspections:
          type: array
          items:
            $ref: '#/components/schemas/InspectionRequest'
          maxItems: 1000
        criteria:
          type: array
          items:
            $ref: '#/components/schemas/CriterionRequest'
          maxItems: 1000
        performed_by:
          type: string
          maxLength: 200
        note:
          type: string
          maxLength: 10000
      required:
      - reason
    SyncCounts:
      type: object
      properties:
        created:
          type: integer
        updated:
          type: integer
        unchanged:
          type: integer
      required:
      - created
      - unchanged
      - updated
    SyncRowRequest:
      type: object
      description: Related records are plain names here, which the service looks up
        all at once.
      properties:
        tag:
          type: string
          minLength: 1
          description: Required for a new instrument.
          maxLength: 100
        model:
          type: string
          minLength: 1
          description: Required for a new instrument.
          maxLength: 200
        serial:
          type: string
          title: Serial number
          maxLength: 100
        external_id:
          type: string
          description: An asset system's own id for it.
          maxLength: 200
        description:
          type: string
          maxLength: 500
        firmware:
          type: string
          maxLength: 100
        location:
          type: string
          nullable: true
          minLength: 1
          maxLength: 200
        stored:
          type: boolean
          description: Put away, not in use.
        owner:
          type: string
          description: The person, department or customer to tell.
          maxLength: 200
        owner_email:
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        interval:
          type: string
          description: Empty means the model's, and 'none' means no interval.
          maxLength: 100
        rule:
          type: string
          nullable: true
          minLength: 1
          maxLength: 200
        notes:
          type: string
        moved_at:
          type: string
          format: date-time
    TakeBackRequest:
      type: object
      properties:
        member:
          type: string
          minLength: 1
          maxLength: 200
        reason:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - member
      - reason
    Template:
      type: object
      properties:
        key:
          type: string
        name:
          type: string
        version:
          type: integer
        source:
          type: string
        group:
          type: string
        description:
          type: string
        built_in:
          type: boolean
          readOnly: true
        guesses:
          type: array
          items:
            type: string
        questions:
          type: array
          items:
            $ref: '#/components/schemas/Question'
      required:
      - built_in
      - description
      - group
      - guesses
      - key
      - name
      - questions
      - source
      - version
    TemplateAnswersRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          description: Of the new model, and of its procedure.
          maxLength: 200
        manufacturer:
          type: string
          maxLength: 200
        tag:
          type: string
          description: Also add this instrument.
        serial:
          type: string
        answers:
          type: object
          additionalProperties: {}
          description: By question. One left out takes its default.
      required:
      - name
    TemplateFileRequest:
      type: object
      properties:
        text:
          type: string
          minLength: 1
          description: The template's file.
          maxLength: 200000
      required:
      - text
    TemplateList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Template'
        next:
          type: string
          nullable: true
          description: Always null.
      required:
      - next
      - results
    TemplateOrigin:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        key:
          type: string
        name:
          type: string
        version:
          type: integer
        source:
          type: string
        built_in:
          type: boolean
        guesses:
          type: array
          items:
            type: string
    TemplateOriginRequest:
      type: object
      description: 'An entry that is stored as JSON, and shown as it was typed: what
        it lacks is left out.'
      properties:
        key:
          type: string
          minLength: 1
        name:
          type: string
          minLength: 1
        version:
          type: integer
        source:
          type: string
          minLength: 1
        built_in:
          type: boolean
        guesses:
          type: array
          items:
            type: string
            minLength: 1
    TemplateRetirementRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 500
    Token:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        user:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
        name:
          type: string
          description: What the token is used for.
          maxLength: 100
        prefix:
          type: string
          readOnly: true
        active:
          type: boolean
          readOnly: true
        expires_at:
          type: string
          format: date-time
          nullable: true
        revoked_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - active
      - created_at
      - id
      - prefix
      - revoked_at
      - user
    TokenRequest:
      type: object
      properties:
        user:
          type: string
          minLength: 1
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
        name:
          type: string
          description: What the token is used for.
          maxLength: 100
        expires_at:
          type: string
          format: date-time
          nullable: true
      required:
      - user
    Trail:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/TrailEntry'
        next:
          type: string
          nullable: true
      required:
      - next
      - results
    TrailEntry:
      type: object
      properties:
        at:
          type: string
          format: date-time
        by:
          type: string
          nullable: true
          description: Null for what the system did by itself.
        action:
          enum:
          - added
          - changed
          - discarded
          type: string
          description: |-
            * `added` - added
            * `changed` - changed
            * `discarded` - discarded
          x-spec-enum-id: e5faed6191fc2512
        subject_type:
          type: string
        subject_id:
          type: integer
        subject:
          type: string
        reason:
          type: string
        changes:
          type: array
          items:
            $ref: '#/components/schemas/Change'
      required:
      - action
      - at
      - by
      - changes
      - reason
      - subject
      - subject_id
      - subject_type
    UploadRequest:
      type: object
      properties:
        columns:
          type: object
          additionalProperties:
            type: string
          description: Headings or letters, and the fields that they hold.
        mapping:
          type: string
          minLength: 1
          description: The name of a kept column mapping.
        kind:
          enum:
          - register
          - history
          - sheet
          - log
          - certificate
          type: string
          description: |-
            * `register` - Instrument register
            * `history` - Past calibrations
            * `sheet` - Data sheet
            * `log` - Logger export
            * `certificate` - Digital Calibration Certificate
          x-spec-enum-id: 18fb7f32ac390d66
        file:
          type: string
          format: binary
        dry_run:
          type: boolean
          default: false
          description: Only preview it. It can be confirmed later.
        instrument:
          type: string
          description: The tag of the instrument, if the file does not name it.
          maxLength: 2000
        location:
          type: string
          description: Where the logger stood. Its readings hold for all that was
            there.
          maxLength: 2000
        state:
          enum:
          - in_use
          - stored
          - ''
          type: string
          x-spec-enum-id: d79a57ac7eefe7ab
          description: |-
            Whether the instrument was in use or stored.

            * `in_use` - in_use
            * `stored` - stored
        performed_at:
          type: string
          description: When the check was made, as 2026-03-14 or 2026-03-14T09:30.
          maxLength: 2000
        phase:
          enum:
          - as_found
          - as_left
          - ''
          type: string
          x-spec-enum-id: 87e8a44b90cb8e02
          description: |-
            Of readings whose phase the sheet does not tell.

            * `as_found` - as_found
            * `as_left` - as_left
        standards:
          type: string
          description: The tags of the standards used, with commas between.
          maxLength: 2000
        rule:
          type: string
          description: The decision rule, in place of the instrument's.
          maxLength: 2000
        procedure:
          type: string
          description: The name of the procedure followed, or none. By default, one
            with these points.
          maxLength: 2000
        laboratory:
          type: string
          description: The issuing laboratory as it is named here, if the file names
            it otherwise.
          maxLength: 2000
        tolerance:
          type: string
          description: For points that state none, in place of the diagram's, such
            as ±0.2 K.
          maxLength: 2000
        without_results:
          type: boolean
          description: Enter the certificate without deciding its results.
        dates:
          enum:
          - dmy
          - mdy
          - ymd
          - ''
          type: string
          x-spec-enum-id: e0190e9ad4f2d0de
          description: |-
            The order of day, month and year.

            * `dmy` - dmy
            * `mdy` - mdy
            * `ymd` - ymd
        decimal:
          enum:
          - .
          - ','
          - ''
          type: string
          x-spec-enum-id: c9fd0364d1878ff7
          description: |-
            The decimal mark.

            * `.` - .
            * `,` - ,
        encoding:
          type: string
          description: The code page of a text file, such as cp1250.
          maxLength: 2000
        sheet:
          type: string
          description: The worksheet to read.
          maxLength: 2000
        timezone:
          type: string
          description: The zone of times that carry no offset, such as Europe/Rome
            or +01:00.
          maxLength: 2000
        temperature_unit:
          type: string
          description: °C, °F or K, if the file does not say.
          maxLength: 2000
        skip_bad_rows:
          type: boolean
          description: Import the good rows even if others are rejected.
      required:
      - file
      - kind
    Usage:
      type: object
      properties:
        interval:
          type: string
          nullable: true
        since:
          type: string
          format: date-time
          nullable: true
        hours:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
        cycles:
          type: integer
        share:
          type: number
          format: double
          description: Of the interval's hours or cycles. Over 1 is overdue.
      required:
      - cycles
      - hours
      - interval
      - share
      - since
    UsageReport:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        instrument:
          type: string
        at:
          type: string
          format: date-time
          description: When the use ended. By default, now.
        hours:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          description: Hours of use since the previous report.
        cycles:
          type: integer
          description: Cycles since the previous report.
        reported_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        reference:
          type: string
          description: A job, or the reporter's own id.
          maxLength: 200
        void_reason:
          type: string
          readOnly: true
          description: With a reason, the report does not count.
      required:
      - created_at
      - id
      - instrument
      - reported_by
      - revision
      - updated_at
      - void_reason
    UsageReportRequest:
      type: object
      properties:
        instrument:
          type: string
          minLength: 1
        at:
          type: string
          format: date-time
          description: When the use ended. By default, now.
        hours:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          description: Hours of use since the previous report.
        cycles:
          type: integer
          description: Cycles since the previous report.
        reference:
          type: string
          description: A job, or the reporter's own id.
          maxLength: 200
      required:
      - instrument
    Use:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        instrument:
          type: string
          readOnly: true
        created_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        reference:
          type: string
          description: The job, lot or product.
          maxLength: 200
        at:
          type: string
          format: date-time
        owner:
          type: string
          description: Who to tell. Empty means the instrument's owner.
          maxLength: 200
        function:
          type: string
          maxLength: 200
        unit:
          type: string
          maxLength: 200
        range:
          type: string
          maxLength: 200
        reading:
          type: string
          description: What the instrument showed, or its marked or set value.
          maxLength: 200
        correction:
          type: string
          description: What the user added to the reading, if anything.
          maxLength: 200
        lower:
          type: string
          maxLength: 200
        upper:
          type: string
          maxLength: 200
        conditions: {}
      required:
      - at
      - created_at
      - created_by
      - id
      - instrument
      - reference
    UseOrCounts:
      oneOf:
      - $ref: '#/components/schemas/Use'
      - $ref: '#/components/schemas/Logged'
    UseRequest:
      type: object
      properties:
        instrument:
          type: string
          minLength: 1
        reference:
          type: string
          minLength: 1
          description: The job, lot or product.
          maxLength: 200
        at:
          type: string
          format: date-time
          description: By default, now.
        owner:
          type: string
          nullable: true
          description: Who to tell. By default, the instrument's owner.
          maxLength: 200
        function:
          type: string
          nullable: true
          maxLength: 200
        unit:
          type: string
          nullable: true
          maxLength: 200
        range:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: By default, the most accurate one that covers the reading.
        reading:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: What the instrument showed, or its marked or set value.
        correction:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
          description: What was added to the reading, if anything.
        lower:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        upper:
          oneOf:
          - type: string
          - type: number
          example: '10.00061'
          nullable: true
        conditions:
          type: object
          additionalProperties:
            oneOf:
            - type: string
            - type: number
            example: '10.00061'
            minLength: 1
          description: By influence quantity. A temperature is in °C unless it carries
            a unit.
      required:
      - instrument
      - reference
    User:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        username:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          pattern: ^[\w.@+-]+$
          maxLength: 150
        first_name:
          type: string
          maxLength: 150
        last_name:
          type: string
          maxLength: 150
        email:
          title: Email address
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        role:
          enum:
          - manager
          - technician
          - viewer
          - integration
          - null
          type: string
          x-spec-enum-id: 4e185cf231671adf
          nullable: true
          description: |-
            Null for a user who has none yet.

            * `manager` - Manager
            * `technician` - Technician
            * `viewer` - Viewer
            * `integration` - Integration
        is_active:
          type: boolean
          title: Active
          description: Designates whether this user should be treated as active. Unselect
            this instead of deleting accounts.
      required:
      - id
      - role
      - username
    UserRequest:
      type: object
      properties:
        username:
          type: string
          minLength: 1
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          pattern: ^[\w.@+-]+$
          maxLength: 150
        first_name:
          type: string
          maxLength: 150
        last_name:
          type: string
          maxLength: 150
        email:
          title: Email address
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        role:
          enum:
          - manager
          - technician
          - viewer
          - integration
          - null
          type: string
          x-spec-enum-id: 4e185cf231671adf
          nullable: true
          description: |-
            Null for a user who has none yet.

            * `manager` - Manager
            * `technician` - Technician
            * `viewer` - Viewer
            * `integration` - Integration
        is_active:
          type: boolean
          title: Active
          description: Designates whether this user should be treated as active. Unselect
            this instead of deleting accounts.
        password:
          type: string
          writeOnly: true
          minLength: 1
          maxLength: 200
      required:
      - role
      - username
    VoidRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - reason
    Webhook:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        url:
          type: string
          description: Its host must be on the operator's list.
          maxLength: 1000
        events:
          type: array
          items:
            type: string
          description: Kinds to send. Empty means all.
        active:
          type: boolean
        revision:
          type: integer
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - created_at
      - id
      - revision
      - updated_at
      - url
    WebhookWithSecret:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        url:
          type: string
          description: Its host must be on the operator's list.
          maxLength: 1000
        events:
          type: array
          items:
            type: string
          description: Kinds to send. Empty means all.
        active:
          type: boolean
        revision:
          type: integer
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        secret:
          type: string
          readOnly: true
      required:
      - created_at
      - id
      - revision
      - secret
      - updated_at
      - url
    WebhookWithSecretRequest:
      type: object
      properties:
        name:
          type: string
          maxLength: 100
        url:
          type: string
          minLength: 1
          description: Its host must be on the operator's list.
          maxLength: 1000
        events:
          type: array
          items:
            type: string
            minLength: 1
          description: Kinds to send. Empty means all.
        active:
          type: boolean
      required:
      - url
    WhatIf:
      type: object
      properties:
        instruments:
          type: integer
        current:
          $ref: '#/components/schemas/YearlyOutlook'
        proposed:
          $ref: '#/components/schemas/YearlyOutlook'
        statement:
          type: string
        notes:
          type: array
          items:
            type: string
      required:
      - current
      - instruments
      - notes
      - proposed
      - statement
    WorkOrder:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        instrument:
          type: string
          readOnly: true
        assigned_to:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          nullable: true
        closed_by:
          type: string
          description: Required. 150 characters or fewer. Letters, digits and @/./+/-/_
            only.
          readOnly: true
          nullable: true
        causes:
          type: array
          items:
            $ref: '#/components/schemas/Cause'
          readOnly: true
        next_steps:
          type: array
          items:
            type: string
          readOnly: true
          description: 'Each is a route: POST work-orders/ID/STEP/.'
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        kind:
          enum:
          - recalibration
          - adjustment
          - verification
          - review
          - intermediate_check
          type: string
          description: |-
            * `recalibration` - Recalibration
            * `adjustment` - Adjustment
            * `verification` - Verification
            * `review` - Review
            * `intermediate_check` - Intermediate check
          x-spec-enum-id: 5e6c97c60002ef05
          readOnly: true
        status:
          enum:
          - open
          - completed
          - cancelled
          type: string
          description: |-
            * `open` - Open
            * `completed` - Completed
            * `cancelled` - Cancelled
          x-spec-enum-id: d879b1f57cf6da5e
          readOnly: true
        opened_at:
          type: string
          format: date-time
          readOnly: true
        due_on:
          type: string
          format: date
          readOnly: true
          nullable: true
        sent_to:
          type: string
          title: Sent to outside lab
          maxLength: 200
        sent_on:
          type: string
          format: date
          nullable: true
        not_before:
          type: string
          format: date-time
          readOnly: true
          nullable: true
          description: A check performed earlier than this does not answer the order.
        needs_as_left:
          type: boolean
          readOnly: true
        closed_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        outcome:
          type: string
          readOnly: true
        note:
          type: string
      required:
      - causes
      - closed_at
      - closed_by
      - created_at
      - due_on
      - id
      - instrument
      - kind
      - needs_as_left
      - next_steps
      - not_before
      - opened_at
      - outcome
      - revision
      - status
      - updated_at
    YearlyOutlook:
      type: object
      properties:
        interval_days:
          type: number
          format: double
        reliability:
          type: number
          format: double
        calibrations:
          type: number
          format: double
        failures:
          type: number
          format: double
        false_accepts:
          type: number
          format: double
        false_rejects:
          type: number
          format: double
      required:
      - calibrations
      - failures
      - false_accepts
      - false_rejects
      - interval_days
      - reliability
    Error:
      type: object
      required:
      - error
      properties:
        error:
          type: object
          required:
          - code
          - message
          - fields
          properties:
            code:
              type: string
            message:
              type: string
            fields:
              type: object
              additionalProperties:
                type: array
                items:
                  type: string
          example:
            code: invalid
            message: Unknown unit.
            fields:
              points.0.unit:
              - Unknown unit.
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: From `taratura token NAME --role ROLE`.
  responses:
    Refused:
      description: 400 bad input, 401 no valid token, 403 not this role, 404 no such
        record, 409 not in this state, 412 changed meanwhile, 413 too large, 422 key
        reused, 429 too many (see `Retry-After`).
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Error'
    Unavailable:
      description: The database cannot be used just now. Try again after `Retry-After`.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Error'
  parameters:
    Idempotency-Key:
      name: Idempotency-Key
      in: header
      description: Any text that is new for this request. A repeat gets the first
        answer.
      schema:
        type: string
    If-Match:
      name: If-Match
      in: header
      description: The ETag last read. If the record has changed since, the answer
        is 412.
      schema:
        type: string
