; A robot carries a parcel to another room. Run this as it is, then make it your own.
(define (domain delivery)
  (:requirements :strips :typing)
  (:types room parcel)
  (:predicates (robot-in ?r - room) (in ?p - parcel ?r - room) (carrying ?p - parcel))

  (:action go
    :parameters (?from ?to - room)
    :precondition (robot-in ?from)
    :effect (and (not (robot-in ?from)) (robot-in ?to)))

  (:action pick-up
    :parameters (?p - parcel ?r - room)
    :precondition (and (robot-in ?r) (in ?p ?r))
    :effect (and (not (in ?p ?r)) (carrying ?p)))

  (:action put-down
    :parameters (?p - parcel ?r - room)
    :precondition (and (robot-in ?r) (carrying ?p))
    :effect (and (not (carrying ?p)) (in ?p ?r))))

(define (problem one-parcel)
  (:domain delivery)
  (:objects hall office - room
            book - parcel)
  (:init (robot-in office) (in book hall))
  (:goal (in book office)))
