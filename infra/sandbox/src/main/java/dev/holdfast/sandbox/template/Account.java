package dev.holdfast.sandbox.template;

/** The make-believe AWS account that the stack lives in. */
public final class Account {
    public static final String ID = "000000000000";
    public static final String REGION = "us-east-1";
    public static final String STACK = "holdfast";

    private Account() {}

    public static String arn(String service, String resource) {
        return "arn:aws:" + service + ":" + REGION + ":" + ID + ":" + resource;
    }
}
